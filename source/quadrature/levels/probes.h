#pragma once

#include "base/bounds_tree.h"
#include "quadrature/levels/features.h"

namespace ibim::internal {

/// What a Probe says of one point.
struct Finding {
  bool is_feature() const { return radius < infinity; }

  double radius = infinity;  ///< Of the feature there, if that is less than the probe's.
  double share = 1;          ///< About how much of the result is from there.
  bool is_undecided = false; ///< Whether only a smaller probe can tell.
};

/// A test for one kind of feature, at some points of a shape and on one length.
using Probe =
    std::function<std::vector<Finding>(const std::vector<ClosestPoint> &points, double radius)>;

Probe curvature_probe(const Shape &shape);

/// For two sheets that face each other. If the gap is g and their curvatures differ by k, the
/// density has a singularity at the complex distance sqrt(2 g / k). The samples must outlive it.
Probe gap_probe(const Shape &shape, const std::vector<Seed> &samples);

/// For a pole, a kink or a jump of data, which keeps their Chebyshev series on a segment of the
/// shape from falling to the accuracy. For an integrand that counts by the segment's measure.
Probe data_probe(const Shape &shape, Needs::Data data, double accuracy, bool is_integrand);

/// For a small piece or a small hole that a cut makes, round an extremum of its function.
Probe cut_probe(const Shape &shape, Cut cut);

/// Finds the nearest sample that faces a point. The samples must outlive it.
class FacingSamples {
public:
  FacingSamples(const Shape &shape, const std::vector<Seed> &samples);

  /// Null if none is within the radius.
  const Seed *operator()(const ClosestPoint &point, double radius) const;

private:
  const std::vector<Seed> &samples;
  BoundsTree tree;
};

} // namespace ibim::internal
