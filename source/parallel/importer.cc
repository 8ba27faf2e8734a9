#include "parallel/importer.h"

#include <Epetra_BlockMap.h>
#include <Epetra_Comm.h>
#include <Epetra_Import.h>
#include <Epetra_Vector.h>

#include <numeric>

namespace ibim::internal {
namespace {

/// Epetra's type for the numbers of blocks over all ranks.
using Number = long long;

Epetra_BlockMap map_of(const Team &team, const std::vector<Number> &numbers,
                       const std::vector<int> &sizes) {
  team.check();
  return {Number{-1},    static_cast<int>(numbers.size()), numbers.data(), sizes.data(), Number{0},
          *team.epetra()};
}

} // namespace

struct Importer::Plan {
  Plan(const Epetra_BlockMap &owners, const Epetra_BlockMap &readers) : import(readers, owners) {}

  Epetra_Import import;
};

Importer::Importer(const Route &route, const std::vector<int> &sizes) : team(route.team) {
  std::vector<Number> numbers(sizes.size());
  std::iota(numbers.begin(), numbers.end(), team.offset(sizes.size()));
  const std::vector<Number> wanted = route.send(numbers);
  if (team.all(wanted.empty()))
    return;
  const Epetra_BlockMap owners = map_of(team, numbers, sizes);
  plan = std::make_shared<Plan>(owners, map_of(team, wanted, route.send(sizes)));
}

void Importer::operator()(const double *own, double *copies) const {
  if (!plan)
    return;
  // Epetra takes no null view, and none that is constant.
  double nothing = 0;
  const Epetra_Vector from(View, plan->import.SourceMap(),
                           own != nullptr ? const_cast<double *>(own) : &nothing);
  Epetra_Vector to(View, plan->import.TargetMap(), copies != nullptr ? copies : &nothing);
  team.check();
  to.Import(from, plan->import, Insert);
}

} // namespace ibim::internal
