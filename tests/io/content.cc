#include "io/sample_files.h"

#include "scans.h"

#include <sys/resource.h>

namespace ibim::test {
namespace {

TEST(Formats, ATableOfPointsIsACloudAndWithOneZACurve) {
  std::string text = "x;y;z\n";
  for (int i = 0; i < 100; ++i)
    text += formula(std::cos(i), ";", std::sin(i), ";4\n");
  const Scratch scratch;
  EXPECT_NEAR(integrate(read_geometry<2>(scratch.write("a.csv", text)), 1.).value, 2 * M_PI, 1e-4);
  EXPECT_THAT([&] { read_geometry<3>(scratch.path("a.csv")); }, refuses_with("is 2D"));
}

TEST(Formats, AnOptionThatDoesNotApplyIsRefused) {
  const Scratch scratch;
  const std::string file = scratch.write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  FileOptions masked;
  masked.mask_above = 0;
  EXPECT_THAT([&] { read_any_geometry(file, masked); }, refuses_with("mask does not apply"));
  EXPECT_THAT([&] { read_any_geometry(file, with_layer(0)); },
              refuses_with("layer does not apply"));
  EXPECT_THAT([&] { read_any_geometry(file, with_array("a")); }, refuses_with("VTK"));
  EXPECT_THAT([&] { read_any_geometry(scratch.write("a.step", "x")); }, refuses_with(".vtu"));
}

TEST(Formats, TheGivenLimitOnMemoryBoundsReadingAndBuilding) {
  const Scratch scratch;
  const std::string cloud =
      scratch.write("a.npy", npy("<f8", "1000, 3", bytes_of(sphere_cloud(1000))));
  FileOptions options;
  options.max_memory = 10'000;
  EXPECT_THAT([&] { read_any_geometry(cloud, options); }, refuses_with<ResourceLimit>("Reading"));
  options.max_memory = 100'000;
  EXPECT_THAT([&] { read_any_geometry(cloud, options); }, refuses_with<ResourceLimit>("A cloud"));
  EXPECT_NO_THROW(read_any_geometry(cloud));

  const std::string mesh = scratch.write("a.stl", std::string(84 + 50 * 1000, '\0'));
  EXPECT_THAT([&] { read_any_geometry(mesh, options); }, refuses_with<ResourceLimit>("Reading"));
}

/// Lets the process take only a little more memory, while it lives.
class MemoryCap {
public:
  MemoryCap() {
    getrlimit(RLIMIT_AS, &before);
    rlim_t n_pages = 0;
    std::ifstream("/proc/self/statm") >> n_pages;
    const rlimit cap{n_pages * sysconf(_SC_PAGESIZE) + (200 << 20), before.rlim_max};
    setrlimit(RLIMIT_AS, &cap);
  }
  MemoryCap(const MemoryCap &) = delete;
  MemoryCap &operator=(const MemoryCap &) = delete;
  ~MemoryCap() { setrlimit(RLIMIT_AS, &before); }

private:
  rlimit before{};
};

TEST(Formats, LimitsAreCheckedBeforeMemoryIsTaken) {
  const std::string legacy = "# vtk DataFile Version 3.0\n\nBINARY\nDATASET ";
  const std::map<std::string, std::string> files{
      {"a.mha",
       "NDims = 3\nDimSize = @ @ @\nElementType = MET_FLOAT\nElementDataFile = LOCAL\ndata"},
      {"a.nrrd",
       "NRRD0004\ntype: float\ndimension: 3\nsizes: @ @ @\nendian: big\nencoding: raw\n\ndata"},
      {"a.vtk", legacy + "STRUCTURED_POINTS\nDIMENSIONS @ @ @\n"},
      {"b.vtk", legacy + "POLYDATA\nPOINTS @000000 float\ndata"},
      {"a.vtp", R"(<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="@00000"><Points>)"
                R"(<DataArray type="Float32">0</DataArray></Points></Piece></PolyData></VTKFile>)"},
      {"a.off", "OFF\n@000000 0 0\n1 2 3\n"},
      {"a.npy", npy("<f4", "1000, 1000, 1000", "")},
      {"a.stl", std::string(80, ' ') + bytes_of<std::uint32_t>({1U << 31})},
      {"a.ply", "ply\nformat ascii 1.0\nelement vertex @000000\nproperty float x\nproperty float "
                "y\nend_header\n1 2\n"}};
  const Scratch scratch;
  const MemoryCap cap;
  for (const std::string size : {"1000", "90000"})
    for (const auto &file : files)
      EXPECT_THAT(
          [&] { read_any_geometry(scratch.write(file.first, replaced(file.second, "@", size))); },
          refuses_with<Error>(file.first));
  EXPECT_THAT(
      [] { LevelSet<2>(std::string(400'000, '(') + "x" + std::string(400'000, ')'), cube<2>(1)); },
      refuses_with("1000"));
}

} // namespace
} // namespace ibim::test
