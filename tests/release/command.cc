// This file only ever grows: see released.h.
#include "released.h"

#include "cli/run.h"
#include "sample_files.h"

#include <nlohmann/json.hpp>

namespace release {
namespace {

/// What a command line prints, whose words are parted by spaces, and which must end with `status`.
std::string output_of(const std::string &line, const int status = 0) {
  std::istringstream words(line);
  std::ostringstream out;
  std::ostringstream err;
  EXPECT_EQ(ibim::cli::run({std::istream_iterator<std::string>(words), {}}, out, err, false),
            status)
      << line << '\n'
      << err.str();
  return out.str();
}

nlohmann::json json_of(const std::string &line, const int status = 0) {
  return nlohmann::json::parse(output_of(line + " --json", status));
}

/// A command line gives these numbers, to two digits, at these JSON pointers.
void expect_numbers(const std::string &line, const std::map<std::string, double> &numbers) {
  const nlohmann::json json = json_of(line);
  for (const auto &[pointer, number] : numbers)
    EXPECT_NEAR(json.at(nlohmann::json::json_pointer(pointer)), number, 1e-2 * std::abs(number))
        << line << ": " << pointer;
}

const std::string circle = " --level-set x^2+y^2-1 --box -2,2,-2,2 ";
const std::string sphere = " --level-set x^2+y^2+z^2-1 --box -2,2,-2,2,-2,2 --tolerance 1e-3 ";

TEST(Release_0_1, CommandTakesShapes) {
  expect_numbers("integrate" + circle + "--where x>0 --where y", {{"/value", M_PI / 2}});
  expect_numbers("integrate" + sphere + "--level-set z", {{"/value", 2 * M_PI}});
  expect_numbers("integrate --curve 3*t;4*t --range 0,2", {{"/value", 10}});

  const Scratch scratch;
  const std::string image = "integrate --integrand x*nx --input " + write_image(scratch);
  expect_numbers(image + " --array squares --iso 1 --inside-values below", {{"/value", M_PI}});
  expect_numbers(image + " --array squares --iso 1 --inside-values above", {{"/value", -M_PI}});
  expect_numbers(image + " --array labels --label 7", {{"/value", M_PI}});
  expect_numbers("integrate --box -2,2,-2,2,-2,2 --input " + write_array(scratch),
                 {{"/value", 4 * M_PI}});
  expect_numbers("integrate --columns u,v --input " + write_table(scratch), {{"/value", 2 * M_PI}});
}

TEST(Release_0_1, CommandTakesSchemesAndResources) {
  const std::string on_grid = "integrate" + circle + "--spacing 0.02 --half-width 0.1 ";
  for (const char *scheme :
       {"--kernel kaiser-bessel", "--kernel cosine", "--jacobian exact", "--jacobian invariants",
        "--jacobian central", "--jacobian third-order", "--jacobian one-sided"})
    expect_numbers(on_grid + scheme, {{"/value", 2 * M_PI}, {"/spacing", 0.02}});
  expect_numbers("integrate" + circle + "--threads 1 --max-memory 0.5", {{"/value", 2 * M_PI}});
}

TEST(Release_0_1, CommandTakesProblems) {
  const std::string solve = "solve" + circle + "--at 0.5,0 --gradient ";
  for (const char *condition : {"--dirichlet x", "--neumann nx", "--robin 1;2;3*x"})
    expect_numbers(solve + condition, {{"/values/0", 0.5}, {"/gradients/0/0", 1}});
  expect_numbers(solve + "--dielectric 3,1 --incident 2*x",
                 {{"/values/0", 0.5}, {"/induced/0", -0.5}});
  expect_numbers("solve" + sphere + "--dielectric 1,2 --charge 0,0,0,3 --at 0,0,0",
                 {{"/induced/0", -1.5}});
  const Scratch scratch;
  expect_numbers("solve" + circle + "--exterior --dirichlet x --columns 2,1 --points " +
                     scratch.write("p.csv", "0.0,2.0\n0.0,4.0\n"),
                 {{"/values/0", 0.5}, {"/values/1", 0.25}});
}

TEST(Release_0_1, CommandHasJsonKeys) {
  expect_numbers("integrate" + circle + "--integrand x^2 --integrand 2", {{"/value", M_PI},
                                                                          {"/values/1", 4 * M_PI},
                                                                          {"/measure", 2 * M_PI},
                                                                          {"/volume", M_PI},
                                                                          {"/components", 1},
                                                                          {"/iterations", 0}});
  expect_numbers(
      "capacitance --level-set (x-0.5)^2+y^2+z^2-1 --box -2,2,-2,2,-2,2 --tolerance 1e-3",
      {{"/value", 1},
       {"/matrix/0/0", 1},
       {"/bodies/0/centroid/0", 0.5},
       {"/bodies/0/measure", 4 * M_PI},
       {"/bodies/0/volume", 4 * M_PI / 3}});
  const nlohmann::json solved = json_of("solve" + circle + "--dirichlet x --at 3,0");
  EXPECT_LE(solved.at("error_estimate").get<double>(), 1e-6);
  EXPECT_GT(solved.at("nodes").get<int>(), 0);
  EXPECT_TRUE(solved.at("seconds").is_number());
  EXPECT_TRUE(solved.at("values").at(0).is_null());
  EXPECT_TRUE(solved.at("warnings").at(0).is_string());
  const nlohmann::json arc = json_of("integrate" + circle + "--where x --spacing 0.1");
  EXPECT_TRUE(arc.at("error_estimate").is_null());
  EXPECT_TRUE(arc.at("volume").is_null());
}

TEST(Release_0_1, CommandWritesFiles) {
  const Scratch scratch;
  std::string line = "solve" + circle + "--dirichlet x --tolerance 1e-3 --samples 5";
  for (const char *name : {"u.vtu", "u.vti", "u.csv", "u.png"})
    line += " --output " + scratch.path(name);
  output_of(line);
  for (const char *array :
       {"normal", "weight", "curvature", "component", "potential", "normal_derivative"})
    EXPECT_THAT(scratch.read("u.vtu"), HasSubstr("Name=\"" + std::string(array) + '"'));
  EXPECT_THAT(scratch.read("u.vti"), HasSubstr("WholeExtent=\"0 4 0 4 0 0\""));
  EXPECT_THAT(scratch.read("u.csv"), HasSubstr("potential"));
  EXPECT_EQ(scratch.read("u.png").substr(1, 3), "PNG");
  output_of("integrate" + circle + "--output " + scratch.path("f.vtu"));
  EXPECT_THAT(scratch.read("f.vtu"), HasSubstr("Name=\"integrand\""));
}

TEST(Release_0_1, CommandHasHelpAndExitStatuses) {
  EXPECT_THAT(output_of("--version"), testing::StartsWith("ibim "));
  EXPECT_THAT(output_of("--help"), HasSubstr("capacitance"));
  EXPECT_THAT(output_of("solve --help"), HasSubstr("--dirichlet"));
  EXPECT_EQ(output_of("integrate --level-set x^2+y^2+1 --box -2,2,-2,2", 2), "");
  EXPECT_NEAR(json_of("integrate" + circle + "--tolerance 1e-17", 3).at("value"), 2 * M_PI, 1e-12);
}

TEST(Release_0_2, CommandTakesMoreOfFiles) {
  const Scratch scratch;
  expect_numbers("integrate --integrand x*nx --array labels --mask-above 5 --layer 0 --input " +
                     write_image(scratch),
                 {{"/value", M_PI}});
  expect_numbers("integrate --level-set x --box -2,2,-2,2 --border close", {{"/value", 12}});
  expect_numbers("integrate --level-set x --box -2,2,-2,2 --border open", {{"/value", 4}});
  expect_numbers("integrate --union --input " + write_assembly(scratch),
                 {{"/value", 2 + std::sqrt(3)}});
}

TEST(Release_0_2, CommandTakesMoreProblems) {
  for (const auto &[unit, metres] : std::map<std::string, double>{
           {"m", 1}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}, {"nm", 1e-9}, {"in", 0.0254}}) {
    std::string line = "capacitance" + sphere;
    expect_numbers(line.append("--length-unit ").append(unit),
                   {{"/farads", 1.1127e-10 * metres}, {"/matrix_farads/0/0", 1.1127e-10 * metres}});
  }
  expect_numbers("polarizability" + circle, {{"/matrix/0/0", 2 * M_PI}});
  expect_numbers("polarizability" + circle + "--permittivity 0", {{"/added_mass/1/1", M_PI}});
  expect_numbers("solve" + circle + "--screening 2 --dirichlet exp(2*x) --at 0,0.5",
                 {{"/values/0", 1}});
  expect_numbers("solve" + circle + "--dielectric 1,1 --screening 2,2 --incident exp(2*x) --at 0,0",
                 {{"/values/0", 1}});

  const Scratch scratch;
  output_of("solve --curve t;0 --range 0,1 --exterior --dirichlet x --tolerance 1e-2 --output " +
            scratch.path("u.vtu"));
  for (const char *array : {"level", "charge_front", "charge_back"})
    EXPECT_THAT(scratch.read("u.vtu"), HasSubstr("Name=\"" + std::string(array) + '"'));
}

TEST(Release_0_2, CommandTakesMolecules) {
  const Scratch scratch;
  const std::string ion = " --input " + write_ion(scratch);
  expect_numbers(
      "solvation --dielectric 1,80 --salt 0.15 --temperature 300 --samples 4 --output " +
          scratch.path("u.dx") + ion,
      {{"/value", -164.2}, {"/kj_per_mol", -687}, {"/induced/0", -551}, {"/cavities", 0}});
  EXPECT_THAT(scratch.read("u.dx"), HasSubstr("counts 4 4 4"));
  for (const char *surface : {"excluded", "vdw", "gaussian"})
    expect_numbers("integrate" + ion + " --surface " + surface,
                   {{"/value", 4 * M_PI}, {"/cavities", 0}});
  expect_numbers("integrate --surface accessible --probe 1" + ion, {{"/value", 16 * M_PI}});
}

} // namespace
} // namespace release
