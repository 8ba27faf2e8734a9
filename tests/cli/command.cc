#include "cli/run.h"
#include "scratch.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace ibim::test {
namespace {
using testing::HasSubstr;

struct Outcome {
  int status;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// Runs a command line whose words are separated by spaces.
Outcome run(const std::string &line, const bool show_progress = false) {
  std::istringstream words(line);
  std::ostringstream out;
  std::ostringstream err;
  const int status =
      cli::run({std::istream_iterator<std::string>(words), {}}, out, err, show_progress);
  return {status, out.str(), err.str()};
}

const std::string on_circle = " --level-set -1+x^2+y^2 --box -2,2,-2,2 ";
const std::string on_sphere = " --level-set x^2+y^2+z^2-1 --box -2,2,-2,2,-2,2 ";

TEST(Command, ASolverThatDidNotConvergeIsNotDoneOnAFixedGridEither) {
  // No solver reaches this in double precision.
  const Outcome outcome =
      run("solve" + on_circle + "--dirichlet x*y --spacing 0.05 --tolerance 1e-18");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("linear solver"));
}

TEST(Command, APieceWellInsideTheBoxIsNotSaidToLeaveIt) {
  const std::string plane = "integrate --level-set z-0.1*x --box -2,2,-2,2,-2,2 --json --where ";
  const Outcome disk = run(plane + "x^2+y^2<1");
  EXPECT_NEAR(disk.json()["value"], M_PI * std::sqrt(1.01), 1e-5);
  EXPECT_EQ(disk.json()["warnings"].size(), 0);
  EXPECT_THAT(run(plane + "x^2<1").out, HasSubstr("leaves the box"));
}

TEST(Command, JsonHasEveryKeyAndNothingElseIsPrinted) {
  const Outcome outcome = run("integrate" + on_circle + "--integrand x^2 --tolerance 1e-10 --json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  EXPECT_NEAR(outcome.json()["value"], M_PI, 1e-9);
  EXPECT_NEAR(outcome.json()["measure"], 2 * M_PI, 1e-9);
  EXPECT_NEAR(outcome.json()["volume"], M_PI, 1e-9);
  for (const char *key :
       {"error_estimate", "components", "nodes", "spacing", "iterations", "seconds", "warnings"})
    EXPECT_TRUE(outcome.json().contains(key)) << key;
}

TEST(Command, TextShowsTheDigitsThatWereAskedFor) {
  EXPECT_THAT(run("capacitance" + on_sphere + "--tolerance 1e-3").out,
              testing::ContainsRegex("capacitance +1.000\n"));
}

TEST(Command, SolvesAtTargetsAndWritesTheBoundary) {
  const Scratch scratch;
  const Outcome outcome =
      run("solve" + on_circle + "--exterior --dirichlet x --at -2,0 --at 0,0 --json --output " +
          scratch.path("u.vtu"));
  EXPECT_EQ(outcome.status, 0);
  EXPECT_NEAR(outcome.json()["values"][0], -0.5, 1e-6);
  EXPECT_TRUE(outcome.json()["values"][1].is_null());
  EXPECT_THAT(scratch.read("u.vtu"), HasSubstr("Name=\"potential\""));
}

TEST(Command, TakesEachCondition) {
  for (const char *condition :
       {"--dirichlet x", "--neumann nx", "--robin 1;2;3*x", "--dielectric 3,1 --incident 2*x"}) {
    const Outcome outcome = run("solve" + on_circle + condition + " --at 0.5,0 --gradient --json");
    EXPECT_NEAR(outcome.json()["values"][0], 0.5, 1e-6) << condition;
    EXPECT_NEAR(outcome.json()["gradients"][0][0], 1, 1e-6) << condition;
  }
}

TEST(Command, AtAChargeOnlyTheInducedPotentialIsANumber) {
  const Outcome outcome =
      run("solve" + on_sphere + "--dielectric 1,2 --charge 0,0,0,3 --at 0,0,0 --json");
  EXPECT_TRUE(outcome.json()["values"][0].is_null());
  EXPECT_NEAR(outcome.json()["induced"][0], -1.5, 2e-6);
}

TEST(Command, ReadsTargetsFromATableAndWritesThePotential) {
  const Scratch scratch;
  const Outcome outcome = run("solve" + on_circle + "--dirichlet y --json --points " +
                              scratch.write("p.csv", "x,y\n0,0.25\n3,0\n") + " --output " +
                              scratch.path("u.csv") + " --output " + scratch.path("u.vti"));
  EXPECT_NEAR(outcome.json()["values"][0], 0.25, 1e-6);
  EXPECT_THAT(scratch.read("u.csv"), testing::EndsWith("\n3,0,\n"));
  EXPECT_THAT(scratch.read("u.vti"), HasSubstr("WholeExtent=\"0 63 0 63 0 0\""));
}

TEST(Command, WarnsOfADoubtfulRowOfTargets) {
  const Scratch scratch;
  const auto json = run("solve" + on_circle + "--dirichlet y --json --points " +
                        scratch.write("p.csv", "A,0,0.25\nB,0,0.5\nTotal,0,0.75\n"))
                        .json();
  EXPECT_EQ(json["values"].size(), 2);
  EXPECT_THAT(json["warnings"].dump(), HasSubstr("p.csv': Line 3"));
}

TEST(Command, TheLimitOnMemoryHoldsForFilesToo) {
  const Scratch scratch;
  const std::string file = scratch.write("a.npy", npy("|u1", "200, 200", std::string(40'000, 1)));
  const Outcome outcome = run("integrate --max-memory 1e-5 --input " + file);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Reading it needs"));
}

TEST(Command, TakesEveryFacetOfAMeshOrElseTheirUnion) {
  // Two tetrahedra on either side of one triangle, whose area is a half.
  const Scratch scratch;
  const std::string integrate =
      "integrate --json --input " +
      scratch.write("two.obj",
                    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 0 0 -1\n"
                    "f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\nf 1 2 3\nf 2 1 5\nf 3 2 5\nf 1 3 5\n");
  const Outcome every_facet = run(integrate);
  EXPECT_NEAR(every_facet.json()["value"], 3 + std::sqrt(3), 1e-12);
  EXPECT_THAT(every_facet.out, HasSubstr("share a face"));
  const nlohmann::json united = run(integrate + " --union").json();
  EXPECT_NEAR(united["value"], 2 + std::sqrt(3), 1e-12);
  EXPECT_NEAR(united["volume"], 1. / 3, 1e-12);
  EXPECT_EQ(united["components"], 1);
}

TEST(Command, ListsBodiesInTheOrderOfTheMatrix) {
  const auto json =
      run("capacitance --level-set (abs(x)-1.5)^2+y^2-1 --box -3,3,-2,2 --json").json();
  EXPECT_TRUE(json["value"].is_null());
  EXPECT_NEAR(json["matrix"][0][1], -0.5 / std::acosh(1.5), 1e-6);
  EXPECT_NEAR(json["bodies"][0]["centroid"][0], -1.5, 1e-6);
  EXPECT_NEAR(json["bodies"][1]["volume"], M_PI, 1e-5);
}

TEST(Command, AFixedSpacingMakesNoEstimate) {
  const Outcome outcome = run("integrate" + on_sphere + "--spacing 0.125 --json");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.json()["spacing"], 0.125);
  EXPECT_TRUE(outcome.json()["error_estimate"].is_null());
  EXPECT_NEAR(outcome.json()["value"], 4 * M_PI, 1e-4);
}

TEST(Command, TheBoxPlacesTheSamplesOfAnArray) {
  std::vector<double> values;
  for (int i = -4; i <= 4; ++i)
    for (int j = -4; j <= 4; ++j)
      values.push_back(i * i + j * j);
  const Scratch scratch;
  const std::string file = scratch.write("a.npy", npy("<f8", "9, 9", bytes_of(values)));
  EXPECT_NEAR(run("integrate --iso 9 --box 0,8,0,4 --tolerance 1e-8 --json --input " + file)
                  .json()["volume"],
              4.5 * M_PI, 1e-6);
}

TEST(Command, AToleranceOutOfReachEndsWithThree) {
  const Outcome outcome = run("integrate" + on_circle + "--tolerance 1e-18");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("6.283185307179"));
  EXPECT_THAT(outcome.err, HasSubstr("Rounding"));
}

TEST(Command, BadInputEndsWithTwoAndItsCause) {
  for (const auto &[line, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "No command"},
           {"integrate", "No shape"},
           {"integrate --level-set x", "--box"},
           {"integrate --level-set x --box 0,1,2", "3 numbers"},
           {"integrate --level-set x --box 1,-1,0,1", "from 1 to -1"},
           {"integrate --level-set x^2+1 --box -1,1,-1,1", "nowhere zero"},
           {"integrate --input absent.vti", "absent.vti"},
           {"integrate" + on_circle + "--integrand radius", "radius"},
           {"integrate" + on_circle + "--tolerance 0", "tolerance"},
           {"integrate" + on_circle + "--tolerance -1e-6", "tolerance"},
           {"integrate" + on_circle + "--tolerance 0,001", "decimals"},
           {"integrate" + on_circle + "--spacing nan", "finite"},
           {"integrate" + on_circle + "--output a.xyz", "ending"},
           {"integrate" + on_circle + "--colour red", "--colour"},
           {"solve" + on_circle + "--dirichlet 1 --at 0,0,0", "dimension"},
           {"capacitance" + on_circle, "2D"},
           {"capacitance" + on_sphere + "--spacing 1e-5", "memory"}}) {
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_EQ(outcome.out, "") << line;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
}

TEST(Command, HelpHasExamples) {
  for (const char *line : {"--help", "solve --help"}) {
    EXPECT_EQ(run(line).status, 0);
    EXPECT_THAT(run(line).out, HasSubstr("Examples:"));
  }
}

TEST(Command, TheHelpOfACommandHasOnlyItsOwnOptionsAndExamples) {
  const std::map<std::string, std::vector<std::string>> own_words{
      {"integrate", {"ibim integrate", "--integrand", "--kernel", "--half-width", "--jacobian"}},
      {"solve", {"ibim solve", "--dirichlet", "--points", "--gradient"}},
      {"capacitance", {"ibim capacitance"}}};
  for (const auto &entry : own_words) {
    const std::string help = run(entry.first + " --help").out;
    for (const auto &[owner, words] : own_words)
      for (const std::string &word : words)
        EXPECT_EQ(help.find(word) != std::string::npos, owner == entry.first)
            << entry.first << ": " << word;
  }
}

TEST(Command, TakesOptionsThatItsHelpDoesNotList) {
  EXPECT_EQ(run("integrate" + on_circle + "--samples 8").status, 0);
  EXPECT_EQ(run("solve" + on_circle + "--dirichlet x --spacing 0.05 --kernel kaiser-bessel").status,
            0);
}

TEST(Command, GivesBornsEnergyOfAnIonAndWritesItsMap) {
  const Scratch scratch;
  const std::string ion =
      " --json --input " + scratch.write("ion.pqr", "ATOM 1 NA ION 1 0 0 0 1 3\n");
  const Outcome outcome =
      run("solvation" + ion + " --dielectric 1,80 --samples 8 --output " + scratch.path("ion.dx"));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const double born = -332.0637 / (2 * 3) * (1 - 1. / 80);
  EXPECT_NEAR(outcome.json()["value"], born, -1e-3 * born);
  EXPECT_NEAR(outcome.json()["kj_per_mol"], 4.184 * born, -5e-3 * born);
  EXPECT_EQ(outcome.json()["cavities"], 0);
  EXPECT_THAT(scratch.read("ion.dx"), HasSubstr("counts 8 8 8"));

  EXPECT_NEAR(
      run("integrate" + ion + " --surface accessible --probe 1 --tolerance 1e-6").json()["value"],
      64 * M_PI, 1e-3);
  EXPECT_EQ(run("solvation" + ion + " --salt -1").status, 2);
}

TEST(Command, ScreensAPotential) {
  const Outcome outcome =
      run("solve" + on_circle + "--screening 2 --dirichlet exp(2*x) --json " + "--at 0.5,0.1");
  EXPECT_NEAR(outcome.json()["values"][0], M_E, 1e-5);
  EXPECT_EQ(run("solve" + on_circle + "--screening -2 --dirichlet 1").status, 2);
}

TEST(Command, ShowsProgressOnATerminal) {
  EXPECT_THAT(run("integrate" + on_circle, true).err, HasSubstr("Grid 2"));
}

} // namespace
} // namespace ibim::test
