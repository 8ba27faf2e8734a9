#pragma once

#include <ibim/geometry/molecule.h>

#include <random>

namespace ibim::test {

/// A seeded lump of atoms with the density, the radii and the charges of a protein. Each heavy atom
/// has a hydrogen, and every fourth of those is polar, with a radius of 0.6.
inline std::vector<Atom> globule(const unsigned int n_atoms, const unsigned int seed) {
  constexpr double lattice_step = 2.6;
  std::mt19937 random(seed);
  const auto jitter = [&] { return 2 * (static_cast<double>(random()) / std::mt19937::max()) - 1; };
  const auto shift = [&] { return dealii::Point<3>{jitter(), jitter(), jitter()}; };

  // The sites are sorted by a blurred distance, which makes the surface rough.
  std::vector<std::pair<double, dealii::Point<3>>> sites;
  const int reach = static_cast<int>(std::cbrt(n_atoms) / 2) + 2;
  for (int i = -reach; i <= reach; ++i)
    for (int j = -reach; j <= reach; ++j)
      for (int k = -reach; k <= reach; ++k) {
        const dealii::Point<3> site = lattice_step * dealii::Point<3>(i, j, k) + 0.6 * shift();
        sites.emplace_back(site.norm() + 2 * jitter(), site);
      }
  std::sort(sites.begin(), sites.end(),
            [](const auto &a, const auto &b) { return a.first < b.first; });

  std::vector<Atom> atoms;
  for (unsigned int k = 0; 2 * k < n_atoms; ++k) {
    const bool is_polar = k % 4 == 0;
    const double charge = is_polar ? 0.4 : 0.1;
    const dealii::Point<3> bond = shift();
    atoms.push_back({sites[k].second, 1.8 + 0.1 * jitter(), 0.3 * jitter() - charge});
    atoms.push_back({sites[k].second + bond / bond.norm(), is_polar ? 0.6 : 1.4, charge});
  }
  return atoms;
}

} // namespace ibim::test
