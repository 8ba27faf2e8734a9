#include "solver/krylov/krylov_vectors.h"

#include "base/machine.h"

#include <numeric>

namespace ibim::internal {
namespace {

/// So many entries of a few vectors stay in the second cache.
constexpr std::size_t entries_per_task = 1 << 13;

const KrylovVectors &own_type(const KrylovVectors::Base &vectors) {
  return dynamic_cast<const KrylovVectors &>(vectors);
}

/// This rank's part of the inner product.
double local_product(const std::vector<double> &a, const std::vector<double> &b) {
  std::vector<double> parts(a.size() / entries_per_task + 1);
  parallel_for(a.size(), entries_per_task, [&](const std::size_t begin, const std::size_t end) {
    parts[begin / entries_per_task] =
        std::transform_reduce(a.data() + begin, a.data() + end, b.data() + begin, 0.);
  });
  return std::accumulate(parts.begin(), parts.end(), 0.);
}

/// result = alpha a + beta b, where the result may be either.
void set_to_sum(std::vector<double> &result, const double alpha, const std::vector<double> &a,
                const double beta, const std::vector<double> &b) {
  parallel_for(a.size(), entries_per_task, [&](const std::size_t begin, const std::size_t end) {
    for (std::size_t i = begin; i < end; ++i)
      result[i] = alpha * a[i] + beta * b[i];
  });
}

} // namespace

KrylovVectors::KrylovVectors(const Layout &layout, const std::size_t n_vectors)
    : layout(layout), columns(n_vectors) {
  for (auto &column : columns)
    column = std::make_shared<std::vector<double>>();
}

std::vector<double> &KrylovVectors::operator[](const std::size_t k) const {
  if (columns[k]->empty())
    *columns[k] = large_vector(layout.n_local);
  return *columns[k];
}

KrylovVectors *KrylovVectors::view(const std::vector<int> &index) const {
  auto *const result = new KrylovVectors(layout, 0);
  for (const int k : index)
    result->columns.push_back(columns[k]);
  return result;
}

KrylovVectors::Base *KrylovVectors::Clone(const int n_vectors) const {
  return new KrylovVectors(layout, n_vectors);
}

KrylovVectors::Base *KrylovVectors::CloneCopy() const {
  std::vector<int> all(columns.size());
  std::iota(all.begin(), all.end(), 0);
  return CloneCopy(all);
}

KrylovVectors::Base *KrylovVectors::CloneCopy(const std::vector<int> &index) const {
  auto result = std::make_unique<KrylovVectors>(layout, index.size());
  for (std::size_t k = 0; k < index.size(); ++k)
    *result->columns[k] = *columns[index[k]];
  return result.release();
}

void KrylovVectors::MvTimesMatAddMv(const double alpha, const Base &a, const Matrix &b,
                                    const double beta) {
  for (int k = 0; k < GetNumberVecs(); ++k)
    for (int j = 0; j < a.GetNumberVecs(); ++j)
      set_to_sum((*this)[k], alpha * b(j, k), own_type(a)[j], j == 0 ? beta : 1, (*this)[k]);
}

void KrylovVectors::MvAddMv(const double alpha, const Base &a, const double beta, const Base &b) {
  for (std::size_t k = 0; k < columns.size(); ++k)
    set_to_sum((*this)[k], alpha, own_type(a)[k], beta, own_type(b)[k]);
}

void KrylovVectors::MvScale(const double alpha) {
  MvScale(std::vector(columns.size(), alpha));
}

void KrylovVectors::MvScale(const std::vector<double> &alpha) {
  for (std::size_t k = 0; k < columns.size(); ++k)
    set_to_sum(*columns[k], alpha[k], *columns[k], 0, *columns[k]);
}

void KrylovVectors::MvTransMv(const double alpha, const Base &a, Matrix &products) const {
  std::vector<double> all;
  for (int k = 0; k < GetNumberVecs(); ++k)
    for (int j = 0; j < a.GetNumberVecs(); ++j)
      all.push_back(alpha * local_product(own_type(a)[j], (*this)[k]));
  all = layout.comm.sum_each(std::move(all));
  for (int k = 0; k < GetNumberVecs(); ++k)
    for (int j = 0; j < a.GetNumberVecs(); ++j)
      products(j, k) = all[k * a.GetNumberVecs() + j];
}

void KrylovVectors::MvDot(const Base &a, std::vector<double> &products) const {
  for (std::size_t k = 0; k < columns.size(); ++k)
    products[k] = local_product(own_type(a)[k], (*this)[k]);
  layout.comm.merge_each(products.data(), columns.size(),
                         [](double &sum, const double part) { sum += part; });
}

void KrylovVectors::MvNorm(std::vector<double> &norms, const Belos::NormType type) const {
  if (type != Belos::TwoNorm)
    throw std::logic_error("GMRES has asked for a norm other than the Euclidean one.");
  MvDot(*this, norms);
  for (std::size_t k = 0; k < columns.size(); ++k)
    norms[k] = std::sqrt(norms[k]);
}

void KrylovVectors::SetBlock(const Base &a, const std::vector<int> &index) {
  for (std::size_t k = 0; k < index.size(); ++k)
    *columns[index[k]] = *own_type(a).columns[k];
}

void KrylovVectors::MvInit(const double alpha) {
  for (const auto &column : columns)
    column->assign(alpha == 0 ? 0 : layout.n_local, alpha);
}

void KrylovVectors::MvRandom() {
  // Belos asks for this when the Krylov space is exhausted. Any new direction will do.
  for (std::size_t k = 0; k < columns.size(); ++k)
    for (std::size_t i = 0; i < layout.n_local; ++i)
      (*this)[k][i] = std::sin(static_cast<double>((i + layout.comm.rank() + 1) * (i + k + 1)));
}

void KrylovVectors::MvPrint(std::ostream &stream) const {
  stream << columns.size() << " vectors of " << layout.n_global << " entries\n";
}

} // namespace ibim::internal
