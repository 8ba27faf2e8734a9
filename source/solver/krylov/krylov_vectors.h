#pragma once

#include "parallel/communicator.h"

#include <BelosMultiVec.hpp>

namespace ibim::internal {

/**
 * Vectors that are shared between ranks, as Belos wants them. Tpetra's own would start Kokkos and
 * the BLAS's threads, and both are the host's to start.
 *
 * A vector takes no memory until it is written to, so a long cycle of GMRES costs only the
 * iterations that it makes. Sums do not depend on the number of threads.
 */
class KrylovVectors : public Belos::MultiVec<double> {
public:
  using Base = Belos::MultiVec<double>;
  using Matrix = Teuchos::SerialDenseMatrix<int, double>;

  /// What all vectors of one problem have in common. It must outlive them.
  struct Layout {
    Communicator comm;
    std::size_t n_local;
    std::int64_t n_global;
  };

  KrylovVectors(const Layout &layout, std::size_t n_vectors);

  /// This rank's entries of one vector.
  std::vector<double> &operator[](std::size_t k) const;

  Base *Clone(int n_vectors) const override;
  Base *CloneCopy() const override;
  Base *CloneCopy(const std::vector<int> &index) const override;
  Base *CloneViewNonConst(const std::vector<int> &index) override { return view(index); }
  const Base *CloneView(const std::vector<int> &index) const override { return view(index); }
  std::ptrdiff_t GetGlobalLength() const override { return layout.n_global; }
  int GetNumberVecs() const override { return static_cast<int>(columns.size()); }

  void MvTimesMatAddMv(double alpha, const Base &a, const Matrix &b, double beta) override;
  void MvAddMv(double alpha, const Base &a, double beta, const Base &b) override;
  void MvScale(double alpha) override;
  void MvScale(const std::vector<double> &alpha) override;
  void MvTransMv(double alpha, const Base &a, Matrix &products) const override;
  void MvDot(const Base &a, std::vector<double> &products) const override;
  void MvNorm(std::vector<double> &norms, Belos::NormType type) const override;
  void SetBlock(const Base &a, const std::vector<int> &index) override;
  void MvInit(double alpha) override;
  void MvRandom() override;
  void MvPrint(std::ostream &stream) const override;

private:
  KrylovVectors *view(const std::vector<int> &index) const;

  const Layout &layout;
  std::vector<std::shared_ptr<std::vector<double>>> columns; ///< An empty one is zero.
};

} // namespace ibim::internal
