#include "laplace/gmres.h"
#include "base/machine.h"

#include <BelosEpetraAdapter.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <Epetra_Comm.h>
#include <Epetra_Map.h>

#include <mutex>
#include <sstream>

namespace ibim::internal {
namespace {

using Vectors = Epetra_MultiVector;

class MatrixFree : public Belos::Operator<double> {
public:
  MatrixFree(const Team &team, const internal::Operator &matrix) : team(team), matrix(matrix) {}

  void Apply(const Belos::MultiVec<double> &x, Belos::MultiVec<double> &y,
             Belos::ETrans /*transpose*/) const override {
    const auto &from = dynamic_cast<const Vectors &>(x);
    auto &to = dynamic_cast<Vectors &>(y);
    for (int k = 0; k < from.NumVectors(); ++k) {
      std::vector<double> argument;
      reserve_large(argument, from.MyLength());
      argument.assign(from[k], from[k] + from.MyLength());
      // Belos starts with the residual of its zero guess.
      const bool is_zero = team.all(std::all_of(argument.begin(), argument.end(),
                                                [](const double entry) { return entry == 0; }));
      const std::vector<double> product =
          is_zero ? std::move(argument) : matrix(std::move(argument));
      std::copy(product.begin(), product.end(), to[k]);
    }
    team.check();
  }

private:
  const Team &team;
  const internal::Operator &matrix;
};

} // namespace

GmresResult gmres(const Team &team, const Operator &matrix, std::vector<double> right_hand_side,
                  const double reduction, const unsigned int max_iterations) {
  // Belos's timers are global, and so is the lock.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);

  const int n = static_cast<int>(right_hand_side.size());
  const long long n_all = team.sum<long long>(n);
  const Epetra_Map map(n_all, n, 0LL, *team.epetra());
  Belos::EpetraMultiVec x(map, 1);
  Belos::EpetraMultiVec b(map, 1);
  std::copy(right_hand_side.begin(), right_hand_side.end(), b[0]);
  right_hand_side = std::vector<double>();

  using MultiVec = Belos::MultiVec<double>;
  const MatrixFree op(team, matrix);
  Belos::LinearProblem<double, MultiVec, Belos::Operator<double>> problem(
      Teuchos::rcpFromRef(op), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setProblem();

  std::ostringstream log;
  Teuchos::ParameterList parameters;
  parameters.set("Convergence Tolerance", reduction);
  parameters.set("Maximum Iterations", static_cast<int>(max_iterations));
  parameters.set("Num Blocks", static_cast<int>(std::min<long long>(max_iterations, n_all)));
  parameters.set("Orthogonalization", "IMGS");
  parameters.set("Output Stream", Teuchos::rcpFromRef<std::ostream>(log));
  Belos::PseudoBlockGmresSolMgr<double, MultiVec, Belos::Operator<double>> solver(
      Teuchos::rcpFromRef(problem), Teuchos::rcpFromRef(parameters));
  team.check();
  solver.solve();
  return {std::vector<double>(x[0], x[0] + n), static_cast<unsigned int>(solver.getNumIters())};
}

} // namespace ibim::internal
