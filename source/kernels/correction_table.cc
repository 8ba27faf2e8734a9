#include "kernels/correction_table.h"

#include "kernels/tuning.h"

#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

namespace ibim::internal {
namespace {

using Coefficients = CorrectionTable::Coefficients;
using Terms = std::array<double, GaussianPolynomial::max_size>;

using tuning::corrections::n_nodes;

Terms laguerre(const double alpha, const double x) {
  Terms values{1, 1 + alpha - x};
  for (unsigned int n = 1; n + 1 < values.size(); ++n)
    values[n + 1] = ((2 * n + 1 + alpha - x) * values[n] - (n + alpha) * values[n - 1]) / (n + 1);
  return values;
}

Coefficients integrate(const unsigned int m, const double lambda) {
  // The trapezoidal rule in x, for u = scale exp(x - exp(-x)). Both ends fall doubly exponentially.
  using namespace tuning::corrections;
  const double scale = scale_share / (1 + lambda * lambda);
  Terms integrals{};
  for (double k = first_step, u = 0; lambda * lambda * u < last_exponent; ++k) {
    const double decay = std::exp(-step * k);
    u = scale * std::exp(step * k - decay);
    double term = step * (1 + decay) * u * std::exp(-lambda * lambda * u) / std::sqrt(1 + u);
    for (unsigned int n = 0; n <= m; ++n, term *= u / (1 + u))
      integrals[n] += n < m ? term / (1 + u) : term;
  }
  const Terms of_kernel = laguerre(-1.5, -lambda * lambda);
  const Terms of_jump = laguerre(-0.5, -lambda * lambda);
  Coefficients result{{{}, m}, {{}, m + 1}};
  for (unsigned int j = 0; j <= m; ++j) {
    for (unsigned int n = j; n < m; ++n)
      result.kernel.c[j] += integrals[n] * of_kernel[n - j] / 4;
    result.jump.c[j] = lambda * integrals[m] * of_jump[m - j] / 2;
  }
  return result;
}

/// The unused coefficients are zero. A loop over them all is in vector code.
void add(Coefficients &sum, const double factor, const Coefficients &term) {
  for (unsigned int j = 0; j < GaussianPolynomial::max_size; ++j) {
    sum.kernel.c[j] += factor * term.kernel.c[j];
    sum.jump.c[j] += factor * term.jump.c[j];
  }
}

} // namespace

CorrectionTable::CorrectionTable(const unsigned int n_terms)
    : values(static_cast<std::size_t>(Regularization::largest_lambda),
             std::vector(n_nodes, Coefficients{{{}, n_terms}, {{}, n_terms + 1}})),
      derivatives(values) {
  for (std::size_t piece = 0; piece < values.size(); ++piece) {
    std::vector<Coefficients> &series = values[piece];
    for (unsigned int i = 0; i < n_nodes; ++i) {
      const double angle = M_PI * (i + 0.5) / n_nodes;
      const Coefficients sample =
          integrate(n_terms, static_cast<double>(piece) + (1 + std::cos(angle)) / 2);
      for (unsigned int k = 0; k < n_nodes; ++k)
        add(series[k], (k == 0 ? 1. : 2.) / n_nodes * std::cos(k * angle), sample);
    }
    // T_k' = 2 k (T_(k - 1) + T_(k - 3) + ...), with half of T_0, and the interval is half as long.
    for (int k = 1; k < static_cast<int>(n_nodes); ++k)
      for (int i = k - 1; i >= 0; i -= 2)
        add(derivatives[piece][i], (i == 0 ? 2. : 4.) * k, series[k]);
  }
}

Coefficients CorrectionTable::evaluate(const Pieces &pieces, const double lambda) {
  const std::size_t piece = std::min(static_cast<std::size_t>(lambda), pieces.size() - 1);
  const double t = std::min(2 * (lambda - static_cast<double>(piece)) - 1, 1.);
  Coefficients result{{{}, pieces[0][0].kernel.size}, {{}, pieces[0][0].jump.size}};
  double current = 1;
  double previous = t;
  for (const Coefficients &term : pieces[piece]) {
    add(result, current, term);
    previous = std::exchange(current, 2 * t * current - previous);
  }
  return result;
}

const CorrectionTable &correction_table(const unsigned int n_terms) {
  static std::array<std::once_flag, Regularization::max_terms + 1> flags;
  static std::array<std::optional<CorrectionTable>, Regularization::max_terms + 1> tables;
  std::call_once(flags[n_terms], [&] { tables[n_terms].emplace(n_terms); });
  return *tables[n_terms]; // NOLINT(bugprone-unchecked-optional-access)
}

} // namespace ibim::internal
