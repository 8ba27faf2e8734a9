#pragma once

#include <deal.II/lac/vector.h>

#include <map>
#include <string>

namespace ibim {

/// Values at the nodes of a quadrature, or at some other points, by name.
using NamedFields = std::map<std::string, dealii::Vector<double>>;

} // namespace ibim
