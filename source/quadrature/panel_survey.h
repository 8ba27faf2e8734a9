#pragma once

#include "quadrature/survey.h"

namespace ibim::internal {

/// The survey of a shape that has panels. Components of about one size share a grid.
std::vector<ComponentGroup> survey_panels(const Shape &shape, const Panels &panels,
                                          const SurveyOptions &options);

} // namespace ibim::internal
