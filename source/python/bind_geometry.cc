#include "python/handles.h"

#include <ibim/geometry/level_set.h>
#include <ibim/geometry/level_set_intersection.h>
#include <ibim/geometry/parametric_curve.h>
#include <ibim/geometry/point_cloud.h>
#include <ibim/geometry/sampled_level_set.h>
#include <ibim/geometry/segmentation.h>
#include <ibim/geometry/triangle_mesh.h>
#include <ibim/io/read_geometry.h>
#include <ibim/io/read_molecule.h>

#include "base/interrupts.h"
#include "base/machine.h"
#include "geometry/to_deal_ii.h"

namespace ibim::python {
namespace {

using ShapePointer = std::shared_ptr<const internal::Shape>;

AnyGeometry to_geometry(const ShapePointer &shape) {
  if (shape->spacedim() == 2)
    return {Geometry<1, 2>(shape)};
  return shape->dim == 1 ? AnyGeometry{Geometry<1, 3>(shape)} : AnyGeometry{Geometry<2, 3>(shape)};
}

/// Runs a constructor of the library.
template <typename Make>
AnyGeometry build(const Make &make) {
  return Workers().run([&] { return to_geometry(make().internal_shape()); });
}

/// Calls `make` with the dimension as a constant.
template <typename Make>
auto in_dimension(const std::size_t spacedim, const Make &make) {
  return spacedim == 2 ? make(std::integral_constant<int, 2>())
                       : make(std::integral_constant<int, 3>());
}

internal::Domain domain_of(const Bounds &box) {
  return in_dimension(box.size() / 2,
                      [&](const auto dim) { return internal::to_domain(to_box<dim>(box)); });
}

AnyGeometry formula_level_set(const std::string &formula, const Bounds &box, const Border border) {
  return in_dimension(box.size() / 2, [&](const auto dim) {
    return build([&] { return LevelSet<dim>(formula, to_box<dim>(box), border); });
  });
}

AnyGeometry function_level_set(const py::function &function, const Bounds &box) {
  const internal::Domain domain = domain_of(box);
  const internal::BatchFunction batch = to_batch_function(domain.dim, function);
  return to_geometry(Workers().run([&] { return internal::zero_set_of_function(batch, domain); }));
}

AnyGeometry closest_point_map(const py::function &map, const unsigned int dim, const Bounds &box) {
  const internal::Domain domain = domain_of(box);
  const internal::BatchMap batch = to_batch_map(domain.dim, map);
  return to_geometry(Workers().run([&] { return internal::shape_of_map(dim, batch, domain); }));
}

AnyGeometry intersection(const std::string &first, const std::string &second, const Bounds &box) {
  return build([&] { return LevelSetIntersection(first, second, to_box<3>(box)); });
}

AnyGeometry curve(const std::vector<std::string> &formulas, const double first, const double last,
                  const std::optional<Bounds> &box) {
  return in_dimension(formulas.size(), [&](const auto dim) {
    std::array<std::string, dim> coordinates;
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis)
      coordinates[axis] = formulas.at(axis);
    return build([&] {
      return ParametricCurve<dim>(coordinates, first, last,
                                  box ? std::optional(to_box<dim>(*box)) : std::nullopt);
    });
  });
}

template <int dim>
Samples<dim> to_samples(const py::array &values, const Array &origin, const Array &steps) {
  internal::require_memory_for_data("The array of samples",
                                    sizeof(double) * static_cast<double>(values.size()));
  dealii::TableIndices<dim> sizes;
  std::copy_n(values.shape(), dim, &sizes[0]);
  Samples<dim> samples{dealii::Table<dim, double>()};
  samples.values.reinit(sizes, true);
  // NumPy converts the type and the order as it fills the table, so there is no other copy.
  if (values.size() > 0)
    Array(std::vector(values.shape(), values.shape() + dim),
          &samples.values(dealii::TableIndices<dim>()), py::none())[py::ellipsis()] = values;
  for (unsigned int axis = 0; axis < dim; ++axis) {
    samples.origin[axis] = origin.at(axis);
    for (unsigned int k = 0; k < dim; ++k)
      samples.steps[axis][k] = steps.at(axis, k);
  }
  return samples;
}

AnyGeometry sampled_level_set(const py::array &values, const Array &origin, const Array &steps,
                              const std::optional<double> level,
                              const std::optional<InsideValues> inside,
                              const std::optional<Border> border) {
  return in_dimension(values.ndim(), [&](const auto dim) {
    const Samples<dim> samples = to_samples<dim>(values, origin, steps);
    return build([&] { return SampledLevelSet<dim>(samples, level, inside, border); });
  });
}

AnyGeometry segmentation(const py::array &values, const Array &origin, const Array &steps,
                         const std::optional<double> label, const double threshold,
                         const Border border) {
  return in_dimension(values.ndim(), [&](const auto dim) {
    const Samples<dim> samples = to_samples<dim>(values, origin, steps);
    return build([&] {
      return label ? Segmentation<dim>(samples, *label, border)
                   : Segmentation<dim>(samples, MaskAbove(threshold), border);
    });
  });
}

AnyGeometry point_cloud(const Array &array) {
  return in_dimension(array.shape(1), [&](const auto dim) {
    const std::vector<dealii::Point<dim>> points = to_points<dim>(array);
    return build([&] { return PointCloud<dim>(points); });
  });
}

AnyGeometry triangle_mesh(const Array &coordinates, const py::array_t<unsigned int> &numbers) {
  const std::vector<dealii::Point<3>> vertices = to_points<3>(coordinates);
  std::vector<std::array<unsigned int, 3>> triangles(numbers.shape(0));
  for (std::size_t i = 0; i < triangles.size(); ++i)
    triangles[i] = {numbers.at(i, 0), numbers.at(i, 1), numbers.at(i, 2)};
  return build([&] { return TriangleMesh(vertices, triangles); });
}

Molecule molecule_of(const Array &positions, const Array &radii, const Array &charges,
                     const MolecularSurface surface, const double probe) {
  std::vector<Atom> atoms;
  for (const dealii::Point<3> &position : to_points<3>(positions))
    atoms.push_back({position, radii.at(atoms.size()), charges.at(atoms.size())});
  return Workers().run([&] { return Molecule(std::move(atoms), surface, probe); });
}

/// A row for each atom: its position, radius and charge.
Array atoms_of(const Molecule &molecule) {
  return to_rows(molecule.atoms().size(), 5, [&](const std::size_t i) {
    const Atom &atom = molecule.atoms()[i];
    return std::array{atom.position[0], atom.position[1], atom.position[2], atom.radius,
                      atom.charge};
  });
}

AnyGeometry geometry_in(const std::string &file, const FileOptions &options) {
  return Workers().run([&] {
    return std::visit([](const auto &geometry) { return AnyGeometry{geometry}; },
                      read_any_geometry(file, options));
  });
}

/// The closest points, and the normals there.
py::tuple closest_points_to(const AnyGeometry &any, const Array &array) {
  return any.visit([&](const auto &geometry) -> py::tuple {
    constexpr int spacedim = spacedim_of<decltype(geometry)>;
    const std::vector<dealii::Point<spacedim>> targets = to_points<spacedim>(array);
    std::vector<SurfacePoint<spacedim>> found(targets.size());
    Workers().run([&] {
      for (std::size_t i = 0; i < targets.size(); ++i) {
        internal::InterruptWatch::poll();
        found[i] = geometry.closest_point(targets[i]);
      }
    });
    return py::make_tuple(
        to_rows(found.size(), spacedim, [&](const std::size_t i) { return found[i].point; }),
        to_rows(found.size(), spacedim, [&](const std::size_t i) { return found[i].normal; }));
  });
}

void bind_file_options(py::module_ &module) {
  py::enum_<Border>(module, "Border").value("close", Border::close).value("open", Border::open);
  py::enum_<InsideValues>(module, "InsideValues")
      .value("below", InsideValues::below)
      .value("above", InsideValues::above);
  py::enum_<MolecularSurface>(module, "Surface")
      .value("excluded", MolecularSurface::excluded)
      .value("accessible", MolecularSurface::accessible)
      .value("vdw", MolecularSurface::van_der_waals)
      .value("gaussian", MolecularSurface::gaussian);
  py::class_<FileOptions>(module, "FileOptions")
      .def(py::init())
      .def_readwrite("level", &FileOptions::level)
      .def_readwrite("inside", &FileOptions::inside)
      .def_readwrite("label", &FileOptions::label)
      .def_readwrite("array", &FileOptions::array)
      .def_readwrite("box", &FileOptions::box)
      .def_readwrite("columns", &FileOptions::columns)
      .def_readwrite("mask_above", &FileOptions::mask_above)
      .def_readwrite("border", &FileOptions::border)
      .def_readwrite("layer", &FileOptions::layer)
      .def_readwrite("max_memory", &FileOptions::max_memory)
      .def_readwrite("surface", &FileOptions::surface)
      .def_readwrite("probe", &FileOptions::probe);
}

ShapePointer shape_of(const AnyGeometry &any) {
  return any.visit([](const auto &geometry) { return geometry.internal_shape(); });
}

/// The geometry that a member function makes of another.
template <typename Change>
AnyGeometry changed(const AnyGeometry &any, const Change &change) {
  return any.visit([&](const auto &geometry) { return build([&] { return change(geometry); }); });
}

} // namespace

void bind_geometry(py::module_ &module) {
  bind_file_options(module);
  py::class_<AnyGeometry>(module, "Geometry")
      .def("dim", [](const AnyGeometry &any) { return shape_of(any)->dim; })
      .def("box",
           [](const AnyGeometry &any) {
             const internal::Domain domain = shape_of(any)->domain;
             return to_rows(domain.dim, 2, [&](const std::size_t axis) {
               return std::array{domain.bounds.lower[axis], domain.bounds.upper[axis]};
             });
           })
      .def("where",
           [](const AnyGeometry &any, const std::string &condition) {
             return changed(any, [&](const auto &geometry) { return geometry.where(condition); });
           })
      .def("united",
           [](const AnyGeometry &any) {
             return changed(any, [](const auto &geometry) { return geometry.united(); });
           })
      .def("closest_points", closest_points_to);
  py::class_<Molecule>(module, "Molecule")
      .def(py::init(&molecule_of))
      .def("atoms", atoms_of)
      .def("geometry",
           [](const Molecule &molecule) { return to_geometry(molecule.internal_shape()); });

  module.attr("water_radius") = water_radius;
  module.def("formula_level_set", formula_level_set);
  module.def("function_level_set", function_level_set);
  module.def("closest_point_map", closest_point_map);
  module.def("intersection", intersection);
  module.def("curve", curve);
  module.def("sampled_level_set", sampled_level_set);
  module.def("segmentation", segmentation);
  module.def("point_cloud", point_cloud);
  module.def("triangle_mesh", triangle_mesh);
  module.def("read_geometry", geometry_in);
  module.def("read_molecule", [](const std::string &file, const FileOptions &options) {
    return Workers().run([&] { return read_molecule(file, options); });
  });
}

} // namespace ibim::python
