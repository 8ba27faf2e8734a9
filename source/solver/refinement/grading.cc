#include "solver/refinement/grading.h"

#include "base/append.h"
#include "quadrature/levels/evidence.h"
#include "quadrature/levels/tuning.h"
#include "solver/tuning.h"

namespace ibim::internal {

Grading::Grading(const std::shared_ptr<const Shape> &shape, const Needs &needs,
                 const Communicator &comm, const Limits &limits)
    : needs(needs), comm(comm), limits(limits), given(surveyed(shape)) {}

Grading::Surveyed Grading::surveyed(const std::shared_ptr<const Shape> &any) const {
  std::vector<ComponentGroup> groups =
      GridPlan{limits.resolution}.survey(*any, comm, limits.max_bytes);
  for (ComponentGroup &group : groups) {
    group.radius = std::min(group.radius, needs.largest_radius);
    group.starting_spacing =
        std::min(group.starting_spacing, needs.largest_radius / limits.resolution.cells_per_radius);
    group.starting_delta = std::min(group.starting_delta,
                                    tuning::edge_levels::delta_per_radius * needs.largest_radius);
    if (needs.has_one_scale)
      group.starting_delta = groups[0].starting_delta;
  }
  return {any, std::move(groups)};
}

GridPlan Grading::first_plan(const Resolution &resolution) const {
  GridPlan plan{resolution};
  if (has_levels)
    plan.levels = std::make_shared<Levels>(*shape(), features, resolution);
  return plan;
}

double Grading::few_nodes() const {
  return tuning::grading::few_nodes[given.shape->dim - 1] *
         (is_for_layers() ? 1 : tuning::grading::integral_factor);
}

bool Grading::anticipate(const GridPlan &first) {
  const Shape &shape = *given.shape;
  const bool has_corners = is_for_layers() && first.uses_panels(shape) &&
                           (!shape.panels()->corners.empty() || shape.has_false_edges());
  const double n_nodes = first.expected_nodes(shape, given.groups);
  const bool is_out_of_reach = !given.groups.empty() && given.groups[0].is_under_resolved() &&
                               limits.accuracy < tuning::refinement::finest_under_resolved_accuracy;
  return (n_nodes > few_nodes() || is_out_of_reach ||
          (has_corners && (shape.dim == 1 || needs.extent != Needs::Extent::integrals))) &&
         take_levels(n_nodes);
}

bool Grading::examine(const Rule &rule) {
  if (std::exchange(has_examined, true))
    return false;
  if (rule.n_nodes == 0)
    return take_levels(infinity);
  if (needs.functions.empty())
    return false;
  for (const Peak &peak : hidden_peaks(rule, sample_nodes(rule), needs))
    if (peak.share > tuning::grading::least_peak_share * limits.tolerance) {
      peaks.push_back(peak);
      if (peak.is_witness)
        continue;
      evidence.suspects.push_back({peak.top, peak.width});
      const double radius = tuning::grading::peak_radius_in_widths * peak.width;
      evidence.spots.push_back({peak.top.point, radius, radius / peak.share});
    }
  if (!unseen_peak(rule))
    return false;
  n_graded.reset();
  has_levels = false;
  return take_seams({&rule}) || take_levels(infinity) || rule.is_graded;
}

bool Grading::reconsider(const Rule &rule, const Progress &progress) {
  if (progress.is_far &&
      (progress.is_low_order || progress.estimate > tuning::grading::error_of_seams) &&
      take_seams({&rule, progress.coarser_rule.get()}))
    return true;
  if (progress.is_far && (learn_from(rule, progress) || take_levels(progress.n_next_nodes)))
    return true;
  return progress.is_shape_unresolved && take_ridges();
}

std::optional<Peak> Grading::unseen_peak(const Rule &rule) const {
  std::optional<Peak> largest;
  double share = 0;
  for (const Peak &peak : peaks)
    if (!peak.is_seen_by(rule)) {
      share += peak.share;
      largest = largest && largest->share > peak.share ? largest : peak;
    }
  if (largest)
    largest->share = std::min(share, 1.);
  return largest;
}

void Grading::search_for_features() {
  const Shape &shape = *given.shape;
  const Panels *const panels =
      GridPlan{limits.resolution}.uses_panels(shape) ? shape.panels() : nullptr;
  const std::shared_ptr<Features> found =
      FeatureSearch{shape, panels, given.groups, needs, is_for_layers(), limits.accuracy}.run(
          evidence);
  n_graded = infinity;
  if (!found)
    return;
  // A caller's data may differ from rank to rank, if only by rounding, and the levels must not.
  features = found;
  features->spots = comm.gather<Spot>(comm.is_first() ? features->spots : std::vector<Spot>());

  GridPlan plan{limits.resolution};
  plan.levels = std::make_shared<Levels>(shape, features, limits.resolution);
  if (!would_levels_gain(*plan.levels))
    return;
  if (panels == nullptr && is_for_layers() && shape.dim == 2)
    cover_with_panels();
  const Surveyed &carrier = covered ? *covered : given;
  n_graded = plan.expected_nodes(*carrier.shape, carrier.groups);
}

bool Grading::would_levels_gain(const Levels &levels) const {
  using tuning::grading::least_gain;
  const Shape &shape = *given.shape;
  const GridPlan uniform{limits.resolution};
  double finest = infinity;
  for (const ComponentGroup &group : given.groups)
    finest = std::min(
        {finest, uniform.spacing(group), group.radius / limits.resolution.cells_per_radius});
  const bool resolves_more = least_gain * std::pow(levels.spacing(levels.size() - 1), shape.dim) <
                             std::pow(finest, shape.dim);

  // An integral's grids are cheap, and two that miss a peak may agree by luck.
  if (features->has_edges() || (resolves_more && (!is_for_layers() || !peaks.empty())))
    return true;

  // Unless they resolve something more, levels are compared with the grids of the survey.
  const double per_cell = uniform.nodes_per_cell(shape);
  const double alternative = resolves_more ? per_cell * levels.n_uniform_cells()
                                           : uniform.expected_nodes(shape, given.groups);
  return alternative > std::max(least_gain * per_cell * levels.n_cells(), few_nodes());
}

/// Levels bring sheets within reach of each other, and the corrections between those take the
/// square of the nodes in a cell. A tube has several, and panels have about one.
void Grading::cover_with_panels() {
  if (std::exchange(has_tried_cover, true))
    return;
  const std::shared_ptr<const Shape> shape = given.shape->with_panels({});
  if (shape && shape->panels()->corners.empty() &&
      shape->panels()->uncertainty <
          tuning::grading::least_peak_share * limits.accuracy * features->measure)
    covered = surveyed(shape);
}

/// @param n_uniform The nodes of the uniform grid that they would take the place of.
bool Grading::take_levels(const double n_uniform) {
  using namespace tuning::grading;
  if (has_levels)
    return false;
  if (!n_graded)
    search_for_features();
  const double n_nodes = n_graded.value_or(infinity);
  if (features && features->has_edges())
    return has_levels = growth_on_edges * n_nodes < limits.max_nodes;
  return has_levels = n_nodes < limits.max_nodes / 2 &&
                      n_nodes < std::max(patience * n_uniform, cheap_nodes[given.shape->dim - 1]);
}

/// Where data jump along a curve, each level has twice the nodes of the one before. Panels that end
/// there need none.
bool Grading::take_seams(const std::vector<const Rule *> &rules) {
  if (given.shape->dim == 1 || needs.functions.empty() || has_tried_seams)
    return false;
  std::vector<Seed> samples;
  for (const Rule *const rule : rules)
    append(samples, sample_nodes(*rule));
  for (const Peak &peak : peaks)
    samples.push_back({peak.top, peak.width});
  const Seams seams = crossing_seams(samples, needs);
  has_tried_seams = !seams.empty();
  const std::shared_ptr<const Shape> shape =
      seams.empty() || seams.size() > tuning::grading::most_seams ? nullptr
                                                                  : given.shape->with_panels(seams);
  if (!shape)
    return false;
  replace_shape(shape);
  return true;
}

/// So it has along a ridge. If that is too many, panels serve better, as they do for an edge.
bool Grading::take_ridges() {
  using namespace tuning::grading;
  const double affordable =
      limits.tolerance >= tolerance_of_ridges ? nodes_for_ridges : limits.max_nodes / 2;
  if (has_levels || !is_for_layers() || given.shape->dim == 1 || given.shape->panels() != nullptr ||
      !n_graded || (features && *n_graded <= affordable) || std::exchange(has_tried_ridges, true))
    return false;
  const std::shared_ptr<Shape> shape = given.shape->with_panels({});
  if (!shape)
    return false;
  shape->has_ridges = true;
  replace_shape(shape);
  return true;
}

/// Searches for features again, from where the last two rules show trouble. Levels are renewed if
/// they are then finer there. Uniform grids give way to them at once if they are far finer, since
/// the next such grid could miss the place.
bool Grading::learn_from(const Rule &rule, const Progress &progress) {
  using namespace tuning::grading;
  if (!n_graded)
    search_for_features();
  if (!features || features->has_edges() || n_lessons >= most_lessons)
    return false;
  ++n_lessons;
  Evidence lesson = evidence_from(
      rule, needs, progress.is_low_order ? progress.local_errors : std::vector<double>());
  append(lesson.suspects, evidence_from(*progress.coarser_rule, needs, {}).suspects);

  Levels levels(*given.shape, features, limits.resolution);
  const auto is_refined = [&](const Seed &suspect, const double ratio) {
    return ratio * levels.mean_spacing(suspect.projection.point) <
           std::min(suspect.size, levels.spacing(0));
  };

  // Spots beside a feature that is known would only roughen its zones.
  const std::size_t n_known = evidence.suspects.size();
  for (std::size_t k = 0; k < lesson.suspects.size(); ++k)
    if (has_levels || !is_refined(lesson.suspects[k], least_gain)) {
      evidence.suspects.push_back(lesson.suspects[k]);
      if (k < lesson.spots.size())
        evidence.spots.push_back(lesson.spots[k]);
    }
  if (evidence.suspects.size() > n_known) {
    search_for_features();
    levels = Levels(*given.shape, features, limits.resolution);
  }
  const auto is_mended = [&](const Seed &suspect) {
    return is_refined(suspect, has_levels ? least_gain : urgent_ratio);
  };
  return n_graded.value_or(infinity) < limits.max_nodes / 2 &&
         std::any_of(lesson.suspects.begin(), lesson.suspects.end(), is_mended) &&
         (has_levels || take_levels(infinity));
}

/// All starts afresh on it.
void Grading::replace_shape(const std::shared_ptr<const Shape> &other) {
  given = surveyed(other);
  covered.reset();
  features = nullptr;
  n_graded.reset();
  has_levels = false;
  peaks.clear();
  evidence = {};
  has_examined = false;
  anticipate({limits.resolution});
}

} // namespace ibim::internal
