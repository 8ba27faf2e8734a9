#include "summation/multilevel_sum.h"

#include "base/batch.h"
#include "parallel/route.h"
#include "summation/level_spectra.h"
#include "summation/level_transfer.h"
#include "summation/plane_waves.h"
#include "summation/schedule.h"
#include "summation/tuning.h"
#include "summation/window.h"
#include "summation/work_space.h"

namespace ibim::internal {
namespace {

template <typename Number>
class MultilevelSum : public Sum {
public:
  MultilevelSum(const SumProblem &problem, const Splitting &splitting, BoxTree &&box_tree,
                MemoryBudget &memory)
      : comm(problem.partition.comm), dim(problem.kernel.dim), tree(std::move(box_tree)),
        window(dim, splitting.window), transfer(splitting),
        spectra(problem, splitting, tree.levels.size()), directions(problem.directions),
        n_sources(problem.sources.size()) {
    std::size_t n_values = 0;
    std::size_t n_waves = 0;
    for (std::size_t l = 0; l < (problem.kernel.far_field ? tree.levels.size() : 1); ++l) {
      Level &level = levels.emplace_back(tree.levels[l]);
      const auto set_aside = [&](const Boxes &boxes, std::vector<std::size_t> &offsets) {
        for (const LatticeBox &box : boxes.boxes) {
          offsets.push_back(n_values);
          n_values += Lattice<Number>(nullptr, box.size()).capacity();
        }
      };
      set_aside(tree.levels[l].sources, level.source_offsets);
      level.source_offsets.push_back(n_values);
      plan_imports(l);
      // The finest potentials are interpolated at once, and not kept.
      if (l > 0)
        set_aside(tree.levels[l].targets, level.target_offsets);
      for (const LatticeBox &box : tree.levels[l].sources.boxes)
        level.slot_size = std::max(level.slot_size, spectra.on(l, box.is_carried).size());
      n_waves = std::max(n_waves, level.schedule.n_slots * level.slot_size);
    }
    constexpr std::size_t line = 64 / sizeof(Number);
    waves_offset = (n_values + line - 1) / line * line;
    are_same = problem.ranges.empty() && problem.sources.begin() == problem.targets.begin() &&
               problem.sources.size() == problem.targets.size();
    const std::string subject = "The work with the fast sum";
    space = memory.share(subject, sizeof(Number) * (waves_offset + n_waves));
    memory.take(subject, static_cast<double>(
                             (sizeof(Position<Number>) + sizeof(std::uint32_t)) *
                             (problem.sources.size() + (are_same ? 0 : problem.targets.size()))));
    for (std::size_t l = 0; l < levels.size(); ++l)
      levels[l].source_positions =
          positions(tree.levels[l], tree.levels[l].sources, problem.sources);
    for (std::size_t l = 0; l < levels.size() && !are_same; ++l)
      levels[l].positions = positions(tree.levels[l], tree.levels[l].targets, problem.targets);
  }

  void add(const Strengths &strengths, const Potentials &potentials) override {
    const double unit = comm.max(unit_of(strengths));
    if (unit == 0)
      return;
    for (std::size_t l = 0; l < levels.size(); ++l) {
      const std::size_t n_own = tree.levels[l].n_own_sources;
      for_each(n_own, [&](const std::size_t box) {
        tree.levels[l].sources.boxes[box].is_carried ? gather_children(l, box)
                                                     : spread(l, box, strengths, unit);
      });
      if (std::optional<Importer> &importer = levels[l].importer)
        (*importer)(reinterpret_cast<double *>(values() + levels[l].source_offsets[0]),
                    reinterpret_cast<double *>(values() + levels[l].source_offsets[n_own]));
    }
    for (std::size_t l = levels.size(); l-- > 0;)
      convolve(l, potentials, unit);
  }

private:
  struct Level {
    explicit Level(const TreeLevel &level) : schedule(level) {}

    Schedule schedule;
    std::size_t slot_size = 0; ///< For the waves of one box.
    std::vector<Position<Number>> source_positions;
    std::vector<std::size_t> source_offsets;
    std::vector<std::size_t> target_offsets;
    std::vector<Position<Number>> positions; ///< Of its targets.
    std::optional<Importer> importer;        ///< Of other ranks' source lattices.
  };

  void plan_imports(const std::size_t l) {
    const std::vector<std::size_t> &offsets = levels[l].source_offsets;
    std::vector<std::size_t> sizes(tree.levels[l].n_own_sources);
    for (std::size_t box = 0; box < sizes.size(); ++box)
      sizes[box] = (offsets[box + 1] - offsets[box]) * sizeof(Number) / sizeof(double);
    if (const std::optional<Route> &route = tree.levels[l].route)
      levels[l].importer.emplace(*route, sizes);
  }

  template <typename Work>
  static void for_each(const std::size_t n, const Work &work) {
    parallel_for(n, 1, [&](const std::size_t i, std::size_t /*end*/) { work(i); });
  }

  std::vector<Position<Number>> positions(const TreeLevel &level, const Boxes &boxes,
                                          const Span<Vec3> &points) const {
    auto result = large_vector<Position<Number>>(boxes.points.size());
    for_each(boxes.boxes.size(), [&](const std::size_t number) {
      const LatticeBox &box = boxes.boxes[number];
      for (std::size_t i = box.begin; i < box.end; ++i) {
        const Vec3 local = tree.local(level, box.index, points[boxes.points[i]]);
        for (unsigned int axis = 0; axis < 3; ++axis)
          result[i][axis] = static_cast<Number>(local[axis]) - static_cast<Number>(box.lower[axis]);
      }
    });
    return result;
  }

  Number *values() const { return reinterpret_cast<Number *>(space->data()); }

  /// The largest strength. Dividing by it keeps any unit within the range of a float.
  double unit_of(const Strengths &strengths) const {
    constexpr std::size_t chunk = 1 << 14;
    const double per_step = 1 / tree.levels[0].step;
    std::vector<double> units(n_sources / chunk + 1);
    parallel_for(n_sources, chunk, [&](const std::size_t begin, const std::size_t end) {
      double unit = 0;
      for (std::size_t i = begin; i < end; ++i)
        unit = std::max({unit, std::abs(strengths.charges[i]),
                         strengths.dipoles ? std::abs(strengths.dipoles[i]) * per_step : 0});
      units[begin / chunk] = unit;
    });
    return *std::max_element(units.begin(), units.end());
  }

  Lattice<Number> sources_of(const std::size_t l, const std::size_t box) const {
    return {values() + levels[l].source_offsets[box], tree.levels[l].sources.boxes[box].size()};
  }

  Lattice<Number> potential_of(const std::size_t l, const std::size_t box) const {
    Lattice<Number> lattice(nullptr, tree.levels[l].targets.boxes[box].size());
    lattice.values = l > 0 ? values() + levels[l].target_offsets[box]
                           : work_space<Number>(1, lattice.capacity());
    return lattice;
  }

  static Lattice<Number> cleared(const Lattice<Number> &lattice) {
    std::fill_n(lattice.values, lattice.capacity(), 0);
    return lattice;
  }

  /// The block of a parent's lattice that `child` is tied to.
  Lattice<Number> block(const Lattice<Number> &lattice, const LatticeBox &parent,
                        const LatticeBox &child) const {
    auto [first, size] = tree.block_of(child.half);
    for (unsigned int axis = 0; axis < 3; ++axis) {
      size[axis] -= first[axis];
      first[axis] -= parent.lower[axis];
    }
    return lattice.part(first, size);
  }

  void spread(const std::size_t l, const std::size_t number, const Strengths &strengths,
              const double unit) const {
    const Boxes &sources = tree.levels[l].sources;
    const LatticeBox &box = sources.boxes[number];
    const Lattice<Number> lattice = cleared(sources_of(l, number));
    const double per_dipole = 1 / (unit * tree.levels[l].step);
    for (std::size_t first = box.begin; first < box.end; first += batch_size) {
      std::array<LatticeSource<Number>, batch_size> batch;
      const std::size_t n = std::min(batch_size, box.end - first);
      for (std::size_t k = 0; k < n; ++k) {
        const std::uint32_t i = sources.points[first + k];
        batch[k] = {levels[l].source_positions[first + k],
                    {},
                    static_cast<Number>(strengths.charges[i] / unit)};
        for (unsigned int axis = 0; strengths.dipoles && axis < 3; ++axis)
          batch[k].dipole[axis] = per_dipole * strengths.dipoles[i] * directions[i][axis];
      }
      window.spread(batch.data(), n, strengths.dipoles != nullptr, lattice);
    }
  }

  void gather_children(const std::size_t l, const std::size_t number) const {
    const LatticeBox &box = tree.levels[l].sources.boxes[number];
    const Lattice<Number> lattice = cleared(sources_of(l, number));
    for (const std::uint32_t link : box.links) {
      const LatticeBox &child = tree.levels[l - 1].sources.boxes[link];
      transfer.add_to_parent(child, sources_of(l - 1, link), block(lattice, box, child));
    }
  }

  void convolve(const std::size_t l, const Potentials &potentials, const double unit) const {
    const TreeLevel &level = tree.levels[l];
    const Schedule &schedule = levels[l].schedule;

    const auto waves_of = [&](const std::uint32_t source) {
      return values() + waves_offset + schedule.slots[source] * levels[l].slot_size;
    };
    std::size_t first = 0;
    for (const std::vector<std::uint32_t> &due : schedule.sources_by_batch) {
      for_each(due.size(), [&](const std::size_t i) {
        const LatticeBox &box = level.sources.boxes[due[i]];
        spectra.on(l, box.is_carried).from_sources(box, sources_of(l, due[i]), waves_of(due[i]));
      });
      const std::size_t n_boxes = std::min(Schedule::batch, level.targets.boxes.size() - first);
      for_each(n_boxes, [&](const std::size_t i) {
        const LatticeBox &box = level.targets.boxes[first + i];
        const Lattice<Number> lattice = cleared(potential_of(l, first + i));
        if (l + 1 < levels.size())
          transfer.add_to_child(block(potential_of(l + 1, box.parent),
                                      tree.levels[l + 1].targets.boxes[box.parent], box),
                                box, lattice);
        for (const bool is_carried : {false, true}) {
          std::vector<const Number *> neighbors;
          for (const std::uint32_t link : box.links)
            if (level.sources.boxes[link].is_carried == is_carried)
              neighbors.push_back(waves_of(link));
          if (!neighbors.empty())
            spectra.on(l, is_carried).add_potential(neighbors, box, lattice);
        }
        interpolate(l, box, lattice, potentials, dim == 3 ? unit / level.step : unit);
      });
      first += n_boxes;
    }
  }

  void interpolate(const std::size_t l, const LatticeBox &box, const Lattice<Number> &lattice,
                   const Potentials &potentials, const double unit) const {
    const double per_step = unit / tree.levels[l].step;
    for (std::size_t first = box.begin; first < box.end; first += batch_size) {
      std::array<LatticeJet<Number>, batch_size> jets;
      const std::size_t n = std::min(batch_size, box.end - first);
      window.interpolate(lattice,
                         &(are_same ? levels[0].source_positions : levels[l].positions)[first], n,
                         potentials.gradients != nullptr, jets.data());
      for (std::size_t k = 0; k < n; ++k) {
        const std::uint32_t i = tree.levels[l].targets.points[first + k];
        potentials.values[i] += unit * jets[k][0];
        for (unsigned int axis = 0; potentials.gradients && axis < 3; ++axis)
          potentials.gradients[i][axis] += per_step * jets[k][1 + axis];
      }
    }
  }

  Communicator comm;
  unsigned int dim;
  BoxTree tree;
  Window<Number> window;
  LevelTransfer<Number> transfer;
  LevelSpectra<Number> spectra;
  Span<Vec3> directions;
  std::size_t n_sources;
  bool
      are_same; ///< Whether the targets are the sources. They are then in the same boxes and order.
  std::vector<Level> levels;
  SharedSpace space; ///< For the lattices, and after them the waves.
  std::size_t waves_offset;
};

} // namespace

std::unique_ptr<Sum> make_multilevel_sum(const SumProblem &problem, MemoryBudget &memory) {
  return make_multilevel_sum(problem, window_for(problem.accuracy), memory);
}

std::unique_ptr<Sum> make_multilevel_sum(const SumProblem &problem, const WindowShape &window,
                                         MemoryBudget &memory) {
  using namespace tuning::lattices;
  const Splitting splitting(problem.kernel, problem.accuracy, window);
  BoxTree tree(problem, splitting);
  // A gradient is a difference over one step, so its rounding error doubles with each level. That
  // of a dipole's potential soon stops growing.
  const auto n_levels = static_cast<int>(tree.levels.size());
  const SumUse use = problem.kernel.use;
  const int n_doublings = use == SumUse::gradients ? n_levels
                          : use == SumUse::values  ? std::min(n_levels, most_doublings_in_values)
                                                   : 1;
  const double rounding = std::ldexp(single_precision_error, n_doublings);
  if (window.width <= widest_single_precision_window && rounding < problem.accuracy)
    return std::make_unique<MultilevelSum<float>>(problem, splitting, std::move(tree), memory);
  return std::make_unique<MultilevelSum<double>>(problem, splitting, std::move(tree), memory);
}

double multilevel_seconds(const SumSize &size, const unsigned int n_applications) {
  using namespace tuning::sum_costs;
  const double per_point = seconds_per_point * size.digits * (size.is_3d ? size.digits : 1);
  const double n_points = source_weight * size.n_sources + size.n_targets;
  // The set-up takes about as long as one application.
  return fixed_seconds +
         (n_applications + 1) * per_point *
             (n_points + size.n_octaves * (size.is_3d ? overhead_points_3d : overhead_points_2d));
}

} // namespace ibim::internal
