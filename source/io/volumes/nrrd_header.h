#pragma once

#include "io/volumes/text_header.h"

namespace ibim::internal {

/// An NRRD header in the strict form that Teem takes, which refuses a blank at a line's end, and
/// fields in another order or pairing than the format lays down.
struct NrrdHeader {
  /// Passes the header's lines.
  explicit NrrdHeader(TextHeader &lines);

  /// With only the fields that bear on the samples and their places, and with its closing line.
  std::string text;

  bool has_data_file = false;
  bool has_skips = false;

  /// Those that are given besides directions in space, which Teem would refuse.
  std::string spare_spacings;
};

} // namespace ibim::internal
