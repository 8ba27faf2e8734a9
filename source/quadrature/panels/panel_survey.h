#pragma once

#include "quadrature/survey.h"

namespace ibim::internal {

/// The survey of a shape that has panels. Components of about one size share a grid.
std::vector<ComponentGroup> survey_panels(const Shape &shape, const Panels &panels,
                                          const SurveyOptions &options);

/// Points spread evenly over a group's panels, each with the side of the cell that it stands for.
std::vector<Seed> panel_samples(const Shape &shape, const Panels &panels,
                                const ComponentGroup &group);

} // namespace ibim::internal
