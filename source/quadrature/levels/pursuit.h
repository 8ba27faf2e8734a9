#pragma once

#include "quadrature/levels/probes.h"
#include "quadrature/levels/tuning.h"

#include <map>

namespace ibim::internal {

/// Follows what a Probe finds down to its own length. Where it finds a feature, or cannot tell, it
/// looks again at half the radius, there and all round.
class Pursuit {
public:
  /// The shape must outlive it.
  Pursuit(const Shape &shape, const Features &features)
      : shape(shape), least_radius(features.least_radius),
        largest_octave(std::ilogb(features.size / 2)) {}

  void start_from_samples(const std::vector<Seed> &samples, bool are_on_panels);

  /// These are probed on many lengths, since what a single node has seen may be far narrower than
  /// its cell.
  void start_from_suspects(const std::vector<Seed> &suspects);

  /// @param most_findings After so many it goes no deeper.
  std::vector<Spot> operator()(const Probe &probe,
                               std::size_t most_findings = tuning::features::most_findings) const;

private:
  /// Points to probe, by the octave of the radius to probe them with, the largest first.
  using Queue = std::map<int, std::vector<ClosestPoint>, std::greater<>>;

  const Shape &shape;
  double least_radius;
  int largest_octave;
  Queue starts;
};

} // namespace ibim::internal
