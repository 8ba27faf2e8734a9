#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/volumes/payload.h"
#include "io/volumes/volume.h"

#include <teem/nrrd.h>

#include <mutex>
#include <optional>
#include <utility>

namespace ibim::internal {
namespace {

struct Loaded {
  std::shared_ptr<Nrrd> nrrd{nrrdNew(), nrrdNuke};
  std::shared_ptr<NrrdIoState> state{nrrdIoStateNew(), nrrdIoStateNix};
  /// If only the header was read and the data are in one file: where they start.
  std::optional<std::size_t> offset;
};

Loaded load(const std::filesystem::path &file, const bool with_data) {
  // Teem's list of errors is global, and so is the level at which it prints.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  Loaded loaded;
  NrrdIoState *const state = loaded.state.get();
  state->skipData = state->keepNrrdDataFileOpen = with_data ? AIR_FALSE : AIR_TRUE;
  const int verbosity = std::exchange(nrrdStateVerboseIO, 0);
  const int status = nrrdLoad(loaded.nrrd.get(), file.c_str(), state);
  nrrdStateVerboseIO = verbosity;
  if (status != 0) {
    // The last line is the first cause.
    const std::shared_ptr<char> log(biffGetDone(NRRD), std::free);
    std::string cause = log.get();
    cause = cause.substr(0, cause.find_last_not_of('\n') + 1);
    cause = cause.substr(cause.rfind('\n') + 1);
    cause = cause.substr(std::min(cause.find(": ") + 2, cause.size()), 200);
    throw InvalidInput("It is truncated or damaged (" + cause +
                       "). Write or copy it again, with its data file if it has one.");
  }
  if (!with_data && state->format == nrrdFormatNRRD && state->dataFile != nullptr) {
    loaded.offset = std::ftell(state->dataFile);
    state->dataFile = airFclose(state->dataFile);
  }
  if (state->format != nrrdFormatNRRD)
    throw InvalidInput("It does not start as an NRRD file does. Write it again.");
  return loaded;
}

/// Without directions in space, from a spacing or a range along one axis. Returns whether it has
/// one.
bool place_axis(const NrrdAxisInfo &axis, double &first, double &step) {
  const bool is_on_cells = axis.center != nrrdCenterNode;
  const double spacing =
      std::isnan(axis.spacing)
          ? (axis.max - axis.min) / static_cast<double>(axis.size - (is_on_cells ? 0 : 1))
          : axis.spacing;
  step = std::isfinite(spacing) ? spacing : 1;
  first = std::isnan(axis.min) ? 0 : axis.min + (is_on_cells ? step / 2 : 0);
  return std::isfinite(spacing);
}

/// Returns the number of samples.
std::size_t describe(const Nrrd &nrrd, Volume &volume) {
  std::vector<const NrrdAxisInfo *> axes;
  std::vector<double> lengths;
  // Axes of one sample are dropped only if there are too many, since they place a slice in space.
  for (unsigned int k = 0; k < nrrd.dim; ++k)
    if (const NrrdAxisInfo &axis = nrrd.axis[k]; nrrd.dim <= 3 || axis.size > 1) {
      axes.push_back(&axis);
      lengths.push_back(static_cast<double>(axis.size));
    }
  const std::size_t count = volume.set_size(lengths);
  volume.has_coordinates = nrrd.spaceDim > 0;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    const NrrdAxisInfo &axis = *axes[k];
    if (axis.size > 1 &&
        (nrrd.spaceDim > 0 ? std::isnan(axis.spaceDirection[0]) : axis.kind > nrrdKindTime))
      throw InvalidInput(
          concat("It has ", axis.size,
                 " values for each sample, which is one dimension too many. Save one of them."));
    if (nrrd.spaceDim == 0)
      volume.has_coordinates |= place_axis(axis, volume.view.origin[k], volume.view.steps[k][k]);
    for (unsigned int i = 0; i < std::min(nrrd.spaceDim, 3U); ++i) {
      volume.view.steps[k][i] = axis.spaceDirection[i];
      volume.view.origin[i] = std::isnan(nrrd.spaceOrigin[i]) ? 0 : nrrd.spaceOrigin[i];
    }
    if (nrrd.spaceDim == 2)
      volume.view.steps[k][2] = 0;
  }
  return count;
}

} // namespace

Volume read_nrrd(const std::filesystem::path &file) {
  const auto [header, state, offset] = load(file, false);
  Volume volume;
  const std::size_t count = describe(*header, volume);
  NumberType type{nrrdTypeIsIntegral[header->type] == 0   ? 'f'
                  : nrrdTypeIsUnsigned[header->type] != 0 ? 'u'
                                                          : 'i',
                  nrrdTypeSize[header->type]};
  if (!type.is_known())
    throw InvalidInput("Its samples are blocks. Save real numbers or integers.");
  require_sample_count(static_cast<double>(count), type.width);

  // Teem would stop short of a checksum, and take the memory before it sees that a file is short.
  const bool is_gzip = state->encoding == nrrdEncodingGzip;
  if (offset && state->dataFNFormat == nullptr &&
      (is_gzip ? state->byteSkip >= 0 : state->encoding == nrrdEncodingRaw)) {
    const std::filesystem::path data =
        state->dataFNArr->len > 0 ? file.parent_path() / state->dataFN[0] : file;
    type.is_big_endian = state->endian == airEndianBig;
    volume.set_values(
        type, read_payload(data, {*offset, count * type.width, is_gzip,
                                  is_gzip ? static_cast<std::size_t>(state->byteSkip) : 0}));
    return volume;
  }
  const std::shared_ptr<Nrrd> nrrd = load(file, true).nrrd;
  volume.set_values(type, {nrrd, static_cast<const char *>(nrrd->data)});
  return volume;
}

} // namespace ibim::internal
