#include "quadrature/tube_components.h"

#include <numeric>
#include <set>
#include <utility>

namespace ibim::internal {

void TubeComponent::include(const TubeComponent &other) {
  n_nodes += other.n_nodes;
  is_clipped = is_clipped || other.is_clipped;
  is_unfinished = is_unfinished || other.is_unfinished;
  gap = gap ? gap : other.gap;
}

unsigned int TubeComponents::add() {
  list.emplace_back();
  return sets.add();
}

void TubeComponents::unite(unsigned int a, unsigned int b) {
  a = root(a);
  b = root(b);
  if (a == b)
    return;
  sets.unite(a, b);
  list[std::min(a, b)].include(std::exchange(list[std::max(a, b)], {}));
}

std::vector<TubeComponent> TubeComponents::finish(const Communicator &comm,
                                                  std::vector<unsigned int> &numbers) && {
  using Pair = std::array<unsigned int, 2>;
  const unsigned int first = comm.offset(list.size());
  const std::vector<unsigned int> firsts = comm.gather<unsigned int>({&first, 1});
  std::set<Pair> pairs;
  for (unsigned int component = 0; component < list.size(); ++component)
    if (root(component) != component)
      pairs.insert({first + component, first + root(component)});
  for (const Bridge &bridge : bridges)
    pairs.insert(
        {first + root(bridge.component), firsts[bridge.other_rank] + bridge.other_component});

  list = comm.gather<TubeComponent>(list);
  sets = DisjointSets(list.size());
  for (const Pair &pair : comm.gather<Pair>(std::vector(pairs.begin(), pairs.end())))
    unite(pair[0], pair[1]);

  std::vector<unsigned int> places(list.size(), -1);
  std::vector<TubeComponent> kept;
  for (unsigned int component = 0; component < list.size(); ++component)
    if (list[component].n_nodes > 0) {
      places[component] = kept.size();
      kept.push_back(list[component]);
    }
  for (unsigned int &component : numbers)
    component = places[root(first + component)];
  return kept;
}

} // namespace ibim::internal
