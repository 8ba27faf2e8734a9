#include <ibim/base/options.h>

#include <ibim/base/exceptions.h>

#include "base/text.h"

namespace ibim {

Tolerance::Tolerance(const double value) : relative_error(value) {
  if (!(value > 0 && value < 1))
    throw InvalidInput(internal::concat("The tolerance is ", value,
                                        ", but it is a relative error: give a positive number "
                                        "below 1, such as 1e-6."));
}

} // namespace ibim
