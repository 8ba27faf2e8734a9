#pragma once

#include "base/bounds_tree.h"
#include "quadrature/levels/features.h"

namespace ibim::internal {

/// A test for one kind of feature. For each of some points of a shape it gives the radius of the
/// feature there, if that is less than `radius`, and else infinity. It is NaN if an edge is in the
/// way.
using Probe =
    std::function<std::vector<double>(const std::vector<ClosestPoint> &points, double radius)>;

Probe curvature_probe(const Shape &shape);

/// For two sheets that face each other. If the gap is g and their curvatures differ by k, the
/// density has a singularity at the complex distance sqrt(2 g / k). The samples must outlive it.
Probe gap_probe(const Shape &shape, const std::vector<Seed> &samples);

/// For a pole, a kink or a jump of data, which keeps their Chebyshev series on a segment of the
/// shape from falling to the accuracy. For an integrand that counts by the segment's measure.
Probe data_probe(const Shape &shape, Needs::Data data, double accuracy, bool is_integrand);

} // namespace ibim::internal
