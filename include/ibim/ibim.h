#pragma once

// All of the target ibim::ibim. Files are read and written by <ibim/io/...>, in ibim::io.

#include <ibim/base/exceptions.h>
#include <ibim/base/options.h>
#include <ibim/geometry/border.h>
#include <ibim/geometry/closest_point_map.h>
#include <ibim/geometry/finite_element_level_set.h>
#include <ibim/geometry/level_set.h>
#include <ibim/geometry/level_set_intersection.h>
#include <ibim/geometry/molecule.h>
#include <ibim/geometry/parametric_curve.h>
#include <ibim/geometry/point_cloud.h>
#include <ibim/geometry/redistance.h>
#include <ibim/geometry/sampled_distance.h>
#include <ibim/geometry/sampled_level_set.h>
#include <ibim/geometry/segmentation.h>
#include <ibim/geometry/triangle_mesh.h>
#include <ibim/laplace/capacitance.h>
#include <ibim/laplace/laplace_solver.h>
#include <ibim/laplace/polarizability.h>
#include <ibim/laplace/solvation.h>
#include <ibim/laplace/solve_laplace.h>
#include <ibim/potentials/layer_potentials.h>
#include <ibim/quadrature/cell_quadratures.h>
#include <ibim/quadrature/integrate.h>
