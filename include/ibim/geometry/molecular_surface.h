#pragma once

namespace ibim {

/// The usual radius of a probe, in angstroms.
constexpr double water_radius = 1.4;

enum class MolecularSurface {
  excluded,      ///< Of what a probe cannot touch. Published solvation energies use this one.
  accessible,    ///< Of where its centre cannot go.
  van_der_waals, ///< Of the atoms themselves.
  gaussian       ///< Where the sum of exp(-2.5 (distance^2 / radius^2 - 1)) over the atoms is one.
};

} // namespace ibim
