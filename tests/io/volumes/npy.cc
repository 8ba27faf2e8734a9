#include "io/sample_files.h"

#include <ibim/io/read_points.h>

#include "scans.h"

namespace ibim::test {
namespace {

TEST(Npy, EitherOrderPutsTheFirstIndexAlongX) {
  const Scratch scratch;
  EXPECT_EQ(SamplesRead<3>(scratch.write("c.npy", npy("<f8", "2, 3, 4", counting<double>(24))))
                .values(1, 2, 0),
            20);
  EXPECT_EQ(
      SamplesRead<3>(scratch.write("F.NPY", npy("<f8", "2, 3, 4", counting<double>(24), true)))
          .values(1, 2, 0),
      5);
}

TEST(Npy, ReadsEveryRealType) {
  const Scratch scratch;
  const auto last = [&](const std::string &type, const std::string &data) {
    return std::get<Samples<2>>(
               read_samples(scratch.write("a.npy", npy(type, "2, 1, 2", data))).samples)
        .values(1, 1);
  };
  EXPECT_EQ(last("<f4", counting<float>(4)), 3);
  EXPECT_EQ(last("<i8", bytes_of<std::int64_t>({0, 0, 0, -7})), -7);
  EXPECT_EQ(last("|u1", bytes_of<std::uint8_t>({0, 0, 0, 200})), 200);
  EXPECT_EQ(last(">u2", counting<std::uint16_t>(4)), 3 * 256);
  EXPECT_EQ(last("<f2", bytes_of<std::uint16_t>({0, 0, 0, 0xc100})), -2.5);
}

TEST(Npy, FaultsAreNamedBeforeAnythingIsAllocated) {
  const Scratch scratch;
  for (const auto &fault : std::vector<std::pair<std::string, std::string>>{
           {"", "empty"},
           {"x,y,z\n1,2,3\n", "numpy.save"},
           {npy("<f8", "3, 3", counting<double>(8)), "truncated"},
           {npy("<f8", "50000, 50000, 50000", ""), "limit"},
           {npy("<c16", "2, 2", ""), "'<c16'"},
           {npy("<f8", "2, 2, 2, 2", ""), "4 dimensions"},
           {npy("<f8", "-2, 2", ""), "damaged"},
           {npy("<f8", "4,", counting<double>(4)), "two or three"}})
    EXPECT_THAT([&] { read_samples(scratch.write("a.npy", fault.first)); },
                refuses_with(fault.second));
  EXPECT_THAT([&] { read_samples(scratch.path("absent.npy")); }, refuses_with("absent.npy"));
}

TEST(Npy, RowsOfTwoOrThreeNumbersArePoints) {
  const Scratch scratch;
  const auto points = [&](const std::string &shape, const bool is_fortran) {
    return read_points(scratch.write("p.npy", npy("<f4", shape, counting<float>(8), is_fortran)));
  };
  using Plane = std::vector<Point<2>>;
  EXPECT_EQ(points("4, 2", false), PointList(Plane{{0, 1}, {2, 3}, {4, 5}, {6, 7}}));
  EXPECT_EQ(points("4, 2", true), PointList(Plane{{0, 4}, {1, 5}, {2, 6}, {3, 7}}));
  EXPECT_EQ(points("2, 4", false), PointList(Plane{{0, 4}, {1, 5}, {2, 6}, {3, 7}}));
  EXPECT_EQ(read_points(scratch.path("p.npy"), {"4", "1"}), PointList(Plane{{3, 0}, {7, 4}}));
  EXPECT_EQ(points("1, 3", false), PointList(std::vector<Point<3>>{{0, 1, 2}}));
  const std::string gap = scratch.write("q.npy", npy("<f8", "1, 2", bytes_of<double>({1, NAN})));
  EXPECT_THAT([&] { read_points(gap); }, refuses_with("not finite"));
}

TEST(Npy, ACloudIsNoImageAndLosesOnlyItsMissingPoints) {
  std::vector<Point<3>> points = sphere_cloud(500);
  points.insert(points.begin() + 7, 3, Point<3>(NAN, NAN, NAN));
  const auto area =
      integrate(read_geometry<3>(Scratch().write("p.npy", npy("<f8", "503, 3", bytes_of(points)))),
                1., Tolerance(1e-3));
  EXPECT_NEAR(area.value / (4 * M_PI), 1, 1e-3);
  EXPECT_THAT(area.warnings, Contains(HasSubstr("left out: 3.")));
}

} // namespace
} // namespace ibim::test
