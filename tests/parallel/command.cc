#include "expectations.h"

#include "cli/run.h"
#include "parallel/world.h"
#include "scratch.h"

#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <nlohmann/json.hpp>

namespace ibim::test {
namespace {

/// The status, and all that this rank has printed.
std::pair<int, std::string> run_on_all_ranks(const std::string &line) {
  std::istringstream words("solve --level-set x^2+y^2-1 --box -2,2,-2,2 --threads 1 --json " +
                           line);
  std::ostringstream out;
  const int status =
      cli::run({std::istream_iterator<std::string>(words), {}}, out, out, false, MPI_COMM_WORLD);
  return {status, out.str()};
}

TEST(Ranks, PrintOnceAndWriteOneFileOfAllNodes) {
  const Scratch scratch;
  const auto [status, text] =
      run_on_all_ranks("--dirichlet x --at 0.5,0 --output " + scratch.path("u.vtu") + " --output " +
                       scratch.path("u.vti") + " --output " + scratch.path("u.csv"));
  EXPECT_EQ(status, 0);
  if (!world().is_first()) {
    EXPECT_EQ(text, "");
    EXPECT_TRUE(std::filesystem::is_empty(scratch.folder));
    return;
  }
  const nlohmann::json json = nlohmann::json::parse(text);
  EXPECT_NEAR(json["values"][0], 0.5, 1e-6);
  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(scratch.path("u.vtu").c_str());
  reader->Update();
  vtkDataArray *const weights = reader->GetOutput()->GetPointData()->GetArray("weight");
  double length = 0;
  for (vtkIdType i = 0; i < weights->GetNumberOfTuples(); ++i)
    length += weights->GetTuple1(i);
  EXPECT_NEAR(length, 2 * M_PI, 1e-6);
}

TEST(Ranks, AllEndWithTheErrorOfOne) {
  for (const auto &[line, cause] : {std::pair{"--dirichlet sqrt(0.99-x)", "not finite"},
                                    {"--dirichlet x --points absent.csv", "absent.csv"},
                                    {"--dirichlet x --output /proc/u.vtu", "Cannot write"}}) {
    const auto [status, text] = run_on_all_ranks(line);
    EXPECT_EQ(status, 2);
    EXPECT_EQ(text.find(cause) != std::string::npos, world().is_first()) << text;
  }
}

} // namespace
} // namespace ibim::test
