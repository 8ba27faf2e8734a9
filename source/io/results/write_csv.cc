#include <ibim/io/write_csv.h>

#include "base/interrupts.h"
#include "io/files.h"
#include "io/results/node_fields.h"
#include "quadrature/rule.h"

#include <charconv>

namespace ibim {
namespace {
using namespace internal;

/// In quotes, and so that no spreadsheet takes it for a formula.
std::string as_text(const std::string &name) {
  std::string text = name.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : name)
    text += c == '"' ? "\"\"" : std::string(1, c);
  return text.find_first_of("\",;\r\n'") == std::string::npos ? text : '"' + text + '"';
}

/// `own(i, row)` appends the numbers that come before the fields'.
void write_rows(const Communicator &comm, const std::filesystem::path &file,
                const std::size_t n_rows, std::vector<std::string> names, const NamedFields &fields,
                const std::function<void(std::size_t, std::vector<double> &)> &own) {
  require_fields(fields, n_rows, names);
  for (const auto &field : fields)
    names.push_back(as_text(field.first));
  std::string head;
  for (const std::string &name : names)
    head += name + (&name == &names.back() ? '\n' : ',');
  const auto write_part = [&](std::ostream &stream) {
    std::vector<double> row;
    for (std::size_t i = 0; i < n_rows; ++i, row.clear()) {
      InterruptWatch::poll();
      own(i, row);
      for (const auto &field : fields)
        row.push_back(field.second[i]);
      for (const double &value : row) {
        std::array<char, 32> text{};
        char *end =
            std::isnan(value) ? text.data() : std::to_chars(text.data(), &text.back(), value).ptr;
        *end++ = &value == &row.back() ? '\n' : ',';
        stream.write(text.data(), end - text.data());
      }
    }
  };
  write_parts(comm, file, head, write_part, "");
}

template <int spacedim>
void append(std::vector<double> &row, const dealii::Tensor<1, spacedim> &vector) {
  for (unsigned int axis = 0; axis < spacedim; ++axis)
    row.push_back(vector[axis]);
}

std::vector<std::string> axis_names(const int spacedim, const std::vector<std::string> &prefixes) {
  std::vector<std::string> names;
  for (const std::string &prefix : prefixes)
    for (int axis = 0; axis < spacedim; ++axis)
      names.push_back(prefix + "xyz"[axis]);
  return names;
}

} // namespace

template <int spacedim>
void write_csv(const std::filesystem::path &file,
               const std::vector<dealii::Point<spacedim>> &points, const NamedFields &fields) {
  write_rows({}, file, points.size(), axis_names(spacedim, {""}), fields,
             [&](const std::size_t i, std::vector<double> &row) { append(row, points[i]); });
}

template <int dim, int spacedim>
void write_csv(const std::filesystem::path &file,
               const ImplicitSurfaceQuadrature<dim, spacedim> &quadrature,
               const NamedFields &fields) {
  std::vector<std::string> names = axis_names(spacedim, {"", "n"});
  names.insert(names.end(), {"weight", "curvature", "component"});
  const auto own = [&](const std::size_t i, std::vector<double> &row) {
    const SurfacePoint<spacedim> at = quadrature.surface_point(i);
    append(row, at.point);
    append(row, at.normal);
    row.insert(row.end(),
               {quadrature.weight(i), at.curvature, static_cast<double>(quadrature.component(i))});
  };
  const Communicator &comm = quadrature.internal_rule()->comm();
  comm.together([&] { write_rows(comm, file, quadrature.size(), names, fields, own); });
}

template void write_csv(const std::filesystem::path &, const std::vector<dealii::Point<2>> &,
                        const NamedFields &);
template void write_csv(const std::filesystem::path &, const std::vector<dealii::Point<3>> &,
                        const NamedFields &);
template void write_csv(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 2> &,
                        const NamedFields &);
template void write_csv(const std::filesystem::path &, const ImplicitSurfaceQuadrature<1, 3> &,
                        const NamedFields &);
template void write_csv(const std::filesystem::path &, const ImplicitSurfaceQuadrature<2, 3> &,
                        const NamedFields &);

} // namespace ibim
