#include "solver/krylov/gmres.h"

#include <ibim/base/exceptions.h>

#include "base/interrupts.h"
#include "solver/krylov/krylov_vectors.h"

#include <BelosLinearProblem.hpp>
#include <BelosOperator.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>

#include <mutex>
#include <sstream>

namespace ibim::internal {
namespace {

class MatrixFree : public Belos::Operator<double> {
public:
  MatrixFree(const Communicator &comm, const internal::Operator &matrix)
      : comm(comm), matrix(matrix) {}

  void Apply(const Belos::MultiVec<double> &x, Belos::MultiVec<double> &y,
             Belos::ETrans /*transpose*/) const override {
    const auto &from = dynamic_cast<const KrylovVectors &>(x);
    auto &to = dynamic_cast<KrylovVectors &>(y);
    for (int k = 0; k < from.GetNumberVecs(); ++k) {
      // Belos starts with the residual of its zero guess.
      const bool is_zero = comm.all(std::all_of(from[k].begin(), from[k].end(),
                                                [](const double entry) { return entry == 0; }));
      to[k] = is_zero ? from[k] : matrix(from[k]);
    }
  }

private:
  const Communicator &comm;
  const internal::Operator &matrix;
};

} // namespace

GmresResult gmres(const Communicator &comm, const Operator &matrix,
                  std::vector<double> right_hand_side, const double reduction,
                  const unsigned int max_iterations) {
  // Belos asks for its rank if MPI was ever started, and MPI would abort.
  int has_ended = 0;
  MPI_Finalized(&has_ended);
  if (has_ended != 0)
    throw InvalidInput("MPI has been finalised, and Trilinos cannot solve after that. Solve before "
                       "MPI ends, or do not start it.");

  // Belos keeps its timers in global variables, so only one solve may run at a time.
  static std::timed_mutex mutex;
  std::unique_lock lock(mutex, std::defer_lock);
  while (!lock.try_lock_for(InterruptWatch::interval))
    InterruptWatch::poll();

  const std::size_t n = right_hand_side.size();
  const KrylovVectors::Layout layout{comm, n, comm.sum<std::int64_t>(n)};
  KrylovVectors x(layout, 1);
  KrylovVectors b(layout, 1);
  b[0] = std::move(right_hand_side);

  using MultiVec = Belos::MultiVec<double>;
  const MatrixFree op(comm, matrix);
  Belos::LinearProblem<double, MultiVec, Belos::Operator<double>> problem(
      Teuchos::rcpFromRef(op), Teuchos::rcpFromRef(x), Teuchos::rcpFromRef(b));
  problem.setProblem();

  std::ostringstream log;
  Teuchos::ParameterList parameters;
  parameters.set("Convergence Tolerance", reduction);
  parameters.set("Maximum Iterations", static_cast<int>(max_iterations));
  parameters.set("Num Blocks",
                 static_cast<int>(std::min<std::int64_t>(max_iterations, layout.n_global)));
  parameters.set("Orthogonalization", "IMGS");
  parameters.set("Output Stream", Teuchos::rcpFromRef<std::ostream>(log));
  Belos::PseudoBlockGmresSolMgr<double, MultiVec, Belos::Operator<double>> solver(
      Teuchos::rcpFromRef(problem), Teuchos::rcpFromRef(parameters));
  solver.solve();
  return {std::move(x[0]), static_cast<unsigned int>(solver.getNumIters())};
}

} // namespace ibim::internal
