// ibim as a guest in another program: one that has started MPI, if it is given --mpi, or one that
// has not.
#include "expectations.h"

#include <ibim/ibim.h>

#include "shapes.h"

#include <Kokkos_Core.hpp>
#include <malloc.h>

#include <filesystem>
#include <fstream>
#include <future>

namespace ibim::test {
namespace {

bool has_mpi() {
  int has_started = 0;
  MPI_Initialized(&has_started);
  return has_started != 0;
}

void use_everything(const unsigned int k) {
  const LevelSet<2> ellipse(formula("x^2 + ", 1.5 + 0.5 * std::sin(k), "*y^2 - 1"), cube<2>(1.5));
  const Options options(Tolerance(1e-2), {{}, has_mpi() ? MPI_COMM_WORLD : MPI_COMM_SELF});
  EXPECT_NEAR(integrate(ellipse, "curvature", options).value, 2 * M_PI, 0.1);
  EXPECT_NEAR(solve_laplace(ellipse, Side::inside, Dirichlet<2>("x"), options).value({0.5, 0}), 0.5,
              0.01);
  EXPECT_THROW(solve_laplace(ellipse, Side::inside, Neumann<2>(1.), options), InvalidInput);
}

TEST(Host, IsLeftAsItWasAndDoesNotGrowOverThousandsOfCalls) {
  const bool had_mpi = has_mpi();
  const unsigned int n_threads = dealii::MultithreadInfo::n_threads();
  testing::internal::CaptureStderr();
  for (unsigned int k = 0; k < 100; ++k)
    use_everything(k);
  const auto bytes_in_use = [] { return mallinfo2().uordblks + mallinfo2().hblkhd; };
  const std::size_t before = bytes_in_use();
  for (unsigned int k = 0; k < 700; ++k)
    use_everything(k);
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_LT(bytes_in_use(), before + 200'000);
  EXPECT_EQ(has_mpi(), had_mpi);
  EXPECT_FALSE(Kokkos::is_initialized());
  EXPECT_EQ(dealii::MultithreadInfo::n_threads(), n_threads);
}

/// The processor time that threads other than this one have used, in clock ticks.
long ticks_of_other_threads() {
  long sum = 0;
  for (const auto &task : std::filesystem::directory_iterator("/proc/self/task")) {
    std::ifstream stream(task.path() / "stat");
    stream.ignore(256, ')'); // The number and the name. User and system time are fields 14 and 15.
    const std::vector<std::string> fields(std::istream_iterator<std::string>(stream), {});
    if (task.path().filename() != std::to_string(getpid()) && fields.size() > 12)
      sum += std::stol(fields[11]) + std::stol(fields[12]);
  }
  return sum;
}

TEST(Host, HasNoThreadOfTheBlasWokenIfItAsksForOneThread) {
  const unsigned int n_threads = dealii::MultithreadInfo::n_threads();
  dealii::MultithreadInfo::set_thread_limit(1);
  const auto solve = [] {
    return solve_laplace(torus(), Side::inside, Dirichlet<3>("x*y"), Tolerance(1e-6));
  };
  solve(); // Threads that are new or have just worked spin for a while.
  const long before = ticks_of_other_threads();
  EXPECT_NEAR(solve().value({0.6, 0.5, 0}), 0.3, 1e-6);
  EXPECT_LE(ticks_of_other_threads(), before + 1);
  dealii::MultithreadInfo::set_thread_limit(n_threads);
}

TEST(Host, MayUseOneSolutionFromSeveralThreads) {
  const Charge<3> charge{{2, 1, 0}};
  const auto u = solve_laplace(sphere(), Side::inside, Dirichlet<3>(charge), Tolerance(1e-5));
  const dealii::Function<3> &function = u;
  std::vector<std::future<double>> errors;
  for (const std::size_t n : {1, 10, 3000, 5000})
    errors.push_back(std::async(std::launch::async, [&, n] {
      std::vector<Point<3>> points;
      for (std::size_t i = 0; i < n; ++i)
        points.emplace_back(0.57 * std::cos(i), 0.57 * std::cos(2.1 * i), 0.57 * std::cos(3.7 * i));
      std::vector<double> values(n);
      function.value_list(points, values);
      double error = 0;
      for (std::size_t i = 0; i < n; ++i)
        error = larger(error, std::abs(values[i] - charge(points[i])));
      return error;
    }));
  for (std::future<double> &error : errors)
    EXPECT_LT(error.get(), 1e-5);
}

TEST(Host, IsToldIfItGivesACommunicatorThatCannotBeUsed) {
  const Options options(Tolerance(1e-2), {{}, has_mpi() ? MPI_COMM_NULL : MPI_COMM_WORLD});
  EXPECT_THAT([&] { integrate(circle(), 1., options); }, refuses_with("MPI"));
}

} // namespace
} // namespace ibim::test

int main(int argc, char **argv) {
  testing::InitGoogleTest(&argc, argv);
  std::optional<dealii::Utilities::MPI::MPI_InitFinalize> mpi;
  if (argc > 1 && std::string(argv[1]) == "--mpi")
    mpi.emplace(argc, argv, 2);
  return RUN_ALL_TESTS();
}
