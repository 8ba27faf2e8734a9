#include "quadrature/sheets.h"

#include <numeric>
#include <set>
#include <utility>

namespace ibim::internal {

void Sheet::include(const Sheet &other) {
  n_nodes += other.n_nodes;
  is_clipped = is_clipped || other.is_clipped;
  is_unfinished = is_unfinished || other.is_unfinished;
  gap = gap ? gap : other.gap;
}

unsigned int Sheets::add() {
  parents.push_back(list.size());
  list.emplace_back();
  return parents.back();
}

void Sheets::unite(unsigned int a, unsigned int b) {
  a = root(a);
  b = root(b);
  if (a == b)
    return;
  parents[std::max(a, b)] = std::min(a, b);
  list[std::min(a, b)].include(std::exchange(list[std::max(a, b)], {}));
}

std::vector<Sheet> Sheets::finish(const Team &team, std::vector<unsigned int> &numbers) && {
  using Pair = std::array<unsigned int, 2>;
  const unsigned int first = team.offset(list.size());
  const std::vector<unsigned int> firsts = team.gather<unsigned int>({&first, 1});
  std::set<Pair> pairs;
  for (unsigned int sheet = 0; sheet < list.size(); ++sheet)
    if (root(sheet) != sheet)
      pairs.insert({first + sheet, first + root(sheet)});
  for (const Bridge &bridge : bridges)
    pairs.insert({first + root(bridge.sheet), firsts[bridge.other_rank] + bridge.other_sheet});

  list = team.gather<Sheet>(list);
  parents.resize(list.size());
  std::iota(parents.begin(), parents.end(), 0);
  for (const Pair &pair : team.gather<Pair>(std::vector(pairs.begin(), pairs.end())))
    unite(pair[0], pair[1]);

  std::vector<unsigned int> places(list.size(), -1);
  std::vector<Sheet> kept;
  for (unsigned int sheet = 0; sheet < list.size(); ++sheet)
    if (list[sheet].n_nodes > 0) {
      places[sheet] = kept.size();
      kept.push_back(list[sheet]);
    }
  for (unsigned int &sheet : numbers)
    sheet = places[root(first + sheet)];
  return kept;
}

} // namespace ibim::internal
