#pragma once

#include <ibim/base/exceptions.h>
#include <ibim/io/named_fields.h>

#include "base/text.h"

#include <algorithm>

namespace ibim::internal {

/// @throws InvalidInput if a field has not `size` values, has no name, or has one that is `taken`.
inline void require_fields(const NamedFields &fields, const std::size_t size,
                           const std::vector<std::string> &taken) {
  for (const auto &[name, values] : fields) {
    if (values.size() != size)
      throw InvalidInput(concat("The field '", name, "' has ", values.size(),
                                " values. Give one for each of the ", size, " nodes."));
    if (name.empty() || std::find(taken.begin(), taken.end(), name) != taken.end())
      throw InvalidInput(concat("A field may not be called '", name, "'. Give it another name."));
  }
}

} // namespace ibim::internal
