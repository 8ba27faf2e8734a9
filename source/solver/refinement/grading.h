#pragma once

#include "quadrature/levels/levels.h"
#include "quadrature/levels/peaks.h"
#include "quadrature/make_rule.h"

namespace ibim::internal {

/**
 * Chooses the kind of grids for one computation: uniform or graded, in the tube or on panels. It
 * starts with uniform ones. A member that returns true has changed the kind, and the sequence of
 * grids must start afresh. All are collective. (doc/method_levels.md)
 */
class Grading {
public:
  struct Limits {
    double tolerance = 0;
    double accuracy = 0;   ///< Of the first graded grid.
    Resolution resolution; ///< For that.
    double max_nodes = 0;  ///< On all ranks.
    double max_bytes = 0;  ///< On each.
  };

  /// How the grids so far have done.
  struct Progress {
    bool is_far = false; ///< Whether a finer one will hardly do.
    bool is_low_order = false;
    double estimate = 0;
    bool is_shape_unresolved = false;
    double n_next_nodes = 0; ///< Infinite if there can be no next grid.
    std::shared_ptr<const Rule> coarser_rule;
    std::vector<double> local_errors; ///< See evidence_from().
  };

  /// The needs and the communicator must outlive it.
  Grading(const std::shared_ptr<const Shape> &shape, const Needs &needs, const Communicator &comm,
          const Limits &limits);

  const std::shared_ptr<const Shape> &shape() const { return gridded().shape; }
  const std::vector<ComponentGroup> &groups() const { return gridded().groups; }
  bool is_graded() const { return has_levels; }

  /// Of the rule's error, as far as the features tell.
  double amplification() const { return has_levels ? features->amplification : 1; }

  GridPlan first_plan(const Resolution &resolution) const;

  /// Before any grid, if the search for features is worth its time then.
  bool anticipate(const GridPlan &first);

  /// Looks for what the very first rule has missed: the peaks of the data, or all that a cut keeps.
  bool examine(const Rule &rule);

  /// After a rule that has left too large an error.
  bool reconsider(const Rule &rule, const Progress &progress);

  /// The largest of the peaks that no node is on, with the share of them all.
  std::optional<Peak> unseen_peak(const Rule &rule) const;

private:
  struct Surveyed {
    std::shared_ptr<const Shape> shape;
    std::vector<ComponentGroup> groups;
  };

  Surveyed surveyed(const std::shared_ptr<const Shape> &any) const;
  const Surveyed &gridded() const { return has_levels && covered ? *covered : given; }
  bool is_for_layers() const { return LayerDesign::suits(limits.resolution); }
  double few_nodes() const;

  void search_for_features();
  bool would_levels_gain(const Levels &levels) const;
  void cover_with_panels();
  bool take_levels(double n_uniform);
  bool take_seams(const std::vector<const Rule *> &rules);
  bool take_ridges();
  bool learn_from(const Rule &rule, const Progress &progress);
  void replace_shape(const std::shared_ptr<const Shape> &other);

  const Needs &needs;
  const Communicator &comm;
  const Limits limits;
  Surveyed given;
  std::optional<Surveyed> covered; ///< A smooth shape on panels, for the levels of a solve.
  std::vector<Peak> peaks;
  Evidence evidence;
  std::shared_ptr<Features> features;
  std::optional<double>
      n_graded; ///< Once features have been sought. Infinite if levels would save nothing.
  bool has_levels = false;
  unsigned int n_lessons = 0;

  bool has_examined = false;

  // Each of these is done only once.
  bool has_tried_cover = false;
  bool has_tried_seams = false;
  bool has_tried_ridges = false;
};

} // namespace ibim::internal
