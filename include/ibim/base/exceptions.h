#pragma once

#include <stdexcept>

namespace ibim {

/// The base of everything that ibim throws. `what()` names the cause and the remedy.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// A formula, a file, a shape or a setting that cannot be used as given.
class InvalidInput : public Error {
public:
  using Error::Error;
};

/// The work would need more memory or time than is allowed. Thrown before it is started.
class ResourceLimit : public Error {
public:
  using Error::Error;
};

} // namespace ibim
