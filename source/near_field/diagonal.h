#pragma once

#include "near_field/interactions.h"
#include "quadrature/tuning.h"

namespace ibim::internal {

/// The numbers that make the leading errors at edges and rims vanish. See fits/diagonal.cc.
struct DiagonalDesign {
  double gamma = tuning::edges::gamma;
  double rim_share = tuning::edges::rim_share; ///< beta
  double foil_rim_share = tuning::edges::foil_rim_share;
};

/**
 * The diagonal of the single layer, at this rank's nodes, which are the halo's targets. It puts
 * back what the kernel leaves out, gamma delta times the mollifier, as if the density were
 * constant:
 *
 *     gamma delta (rho + beta max(1 - rho, 0)).
 *
 * Here rho is the mollifier's sum over the node's own sheet. It is one where that is smooth, and
 * more where faces meet. At the rim of a screen it falls to a half, and beta adds what that needs.
 * The rim of a foil needs more, since each of its two sheets has only half the charge.
 * (doc/method_layers.md, eq. 15, where beta is eta)
 *
 * @param other_sheets Those that have a near correction, which puts back their part.
 */
std::vector<double> edge_diagonal(const Halo &halo, const NearInteractions &other_sheets,
                                  const KernelPointer &kernel, const DiagonalDesign &design);

} // namespace ibim::internal
