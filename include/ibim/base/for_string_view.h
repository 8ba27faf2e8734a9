#pragma once

namespace ibim::internal {

/// The parameter of a template that takes a std::string_view, beside an overload that takes a
/// std::string. A literal converts to both, and then chooses the one that is no template.
using ForStringView = void;

} // namespace ibim::internal
