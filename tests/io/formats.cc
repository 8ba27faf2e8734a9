#include "expectations.h"

#include <ibim/ibim.h>
#include <ibim/io/read_geometry.h>

#include "scans.h"
#include "scratch.h"

#include <sys/resource.h>
#include <zlib.h>

#include <cstring>

namespace ibim::test {
namespace {

/// A ball of radius 1 about (5, 6, 7), on 12 x 14 x 16 samples whose axes are turned and mirrored.
constexpr std::array<std::array<float, 4>, 3> to_space{
    {{0.1875, -0.1875, 0, 5.125}, {0.25, 0.140625, 0, 3.75}, {0, 0, -0.25, 9}}};

std::string ball_bytes(const bool is_big_endian = false) {
  std::vector<float> values;
  for (unsigned int n = 0; n < 12 * 14 * 16; ++n) {
    Point<3> offset(-5, -6, -7);
    for (unsigned int row = 0; row < 3; ++row)
      offset[row] += dealii::Point<3>(n % 12, n / 12 % 14, static_cast<unsigned int>(n / 168)) *
                         Point<3>(to_space[row][0], to_space[row][1], to_space[row][2]) +
                     to_space[row][3];
    values.push_back(static_cast<float>(offset.norm_square() - 1));
  }
  std::string bytes = bytes_of(values);
  for (auto number = bytes.begin(); number != bytes.end() && is_big_endian; number += 4)
    std::reverse(number, number + 4);
  return bytes;
}

std::string gzipped(const std::string &bytes) {
  const Scratch scratch;
  gzFile file = gzopen(scratch.path("a").c_str(), "wb");
  gzwrite(file, bytes.data(), bytes.size());
  gzclose(file);
  return scratch.read("a");
}

std::string meta_header(const std::string &more) {
  return "ObjectType = Image\nNDims = 3\nTransformMatrix = 0.6 0.8 0 -0.8 0.6 0 0 0 -1\nOffset = "
         "5.125 3.75 9\n"
         "ElementSpacing = 0.3125 0.234375 0.25\nDimSize = 12 14 16\nElementType = MET_FLOAT\n" +
         more;
}

std::string nrrd_header(const std::string &more) {
  return "NRRD0004\ntype: float\ndimension: 3\nspace dimension: 3\nsizes: 12 14 16\nspace origin: "
         "(5.125,3.75,9)\n"
         "space directions: (0.1875,0.25,0) (-0.1875,0.140625,0) (0,0,-0.25)\n" +
         more + "\n";
}

std::string nifti_header() {
  std::string header(352, '\0');
  const auto put = [&](const std::size_t at, const auto &value) {
    std::memcpy(&header[at], &value, sizeof value);
  };
  put(0, 348);
  put(40, std::array<std::int16_t, 8>{4, 12, 14, 16, 1, 1, 1, 1});
  put(70, std::array<std::int16_t, 2>{16, 32});
  put(108,
      std::array<float, 3>{352, -2, 0}); // The data's offset, and a slope that turns them over.
  put(254, std::int16_t{1});
  put(280, to_space);
  put(344, "n+1");
  return header;
}

using Files = std::vector<std::pair<std::string, std::string>>;

Files ball_files() {
  return {{"a.mha",
           meta_header("CompressedData = True\nElementDataFile = LOCAL\n") + gzipped(ball_bytes())},
          {"a.nrrd", nrrd_header("endian: little\nencoding: gzip\n") + gzipped(ball_bytes())},
          {"a.nii", nifti_header() + ball_bytes()},
          {"A.NII.GZ", gzipped(nifti_header() + ball_bytes())}};
}

/// The cube from 0 to 1, as text.
Files cube_files() {
  const std::string corners = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n0 0 1\n1 0 1\n0 1 1\n1 1 1\n";
  std::string stl = "solid cube\n";
  std::string binary_stl = std::string("solid").append(75, ' ') + bytes_of<std::uint32_t>({12});
  std::string ply = "ply\nformat binary_little_endian 1.0\nelement vertex 36\nproperty double "
                    "x\nproperty double y\nproperty double z\nproperty uchar red\n"
                    "element face 12\nproperty list uchar int vertex_indices\nend_header\n";
  std::string faces;
  const Cubes cube = Cubes().add(1);
  for (const auto &triangle : cube.triangles) {
    stl += "facet normal 0 0 0\r\nouter loop\r\n";
    binary_stl += std::string(12, '\0');
    for (const unsigned int k : triangle) {
      const Point<3> p = cube.vertices[k] + Point<3>(0.5, 0.5, 0.5);
      stl += formula("vertex ", p, "\r\n");
      binary_stl += bytes_of(std::vector<float>(&p[0], &p[0] + 3));
      ply += bytes_of(std::vector<double>(&p[0], &p[0] + 3)) + 'r';
    }
    stl += "endloop\r\nendfacet\r\n";
    binary_stl += "  ";
    faces += '\3' + bytes_of(std::vector(triangle.begin(), triangle.end()));
  }
  return {{"a.stl", stl + "endsolid"},
          {"b.STL", binary_stl},
          {"a.ply", ply + faces},
          {"b.ply", "ply\nformat ascii 1.0\ncomment a cube\nelement vertex 8\nproperty float "
                    "x\nproperty float y\nproperty float z\nelement face 6\n"
                    "property list uchar int vertex_index\nend_header\n" +
                        corners +
                        "4 0 1 3 2\n4 4 5 7 6\n4 0 1 5 4\n4 2 3 7 6\n4 0 2 6 4\n4 1 3 7 5\n"}};
}

void expect_moments(const std::string &file, const double area, const Point<3> &center) {
  const auto found = integrate_each(read_geometry<3>(file), {"x", "y", "z"}, Tolerance(1e-5));
  EXPECT_NEAR(found.measure / area, 1, 1e-5) << file;
  EXPECT_TRUE(found.volume.has_value()) << file;
  for (unsigned int axis = 0; axis < 3; ++axis)
    EXPECT_NEAR(found.values[axis] / found.measure, center[axis], 1e-4) << file;
}

TEST(Formats, OfVolumesGiveTheShapeInItsOwnCoordinates) {
  const Scratch scratch;
  Files files = ball_files();
  scratch.write("a b.raw", ball_bytes(true));
  files.emplace_back("a.mhd",
                     meta_header("ElementByteOrderMSB = True\nElementDataFile = a b.raw\n"));
  files.emplace_back("a.nhdr", nrrd_header("endian: big\nencoding: raw\ndata file: a b.raw\n"));
  for (const auto &[name, content] : files)
    expect_moments(scratch.write(name, content), 4 * M_PI, {5, 6, 7});
}

TEST(Formats, LegacyVtkMayHaveItsValuesOnCells) {
  std::string text = "# vtk DataFile Version 3.0\ndataset of a ball\nASCII\nDATASET "
                     "STRUCTURED_POINTS\nDIMENSIONS 9 9 9\nSPACING 0.5 0.5 0.5\nORIGIN 1 0 0\n"
                     "CELL_DATA 512\nSCALARS phi double\nLOOKUP_TABLE default\n";
  for (unsigned int n = 0; n < 512; ++n)
    text +=
        formula(Point<3>(n & 7, n >> 3 & 7, n >> 6).distance_square({3.5, 3.5, 3.5}) / 4 - 1, "\n");
  const Scratch scratch;
  expect_moments(scratch.write("a.vtk", text), 4 * M_PI, {3, 2, 2});
  EXPECT_THAT([&] { read_geometry<3>(scratch.write("a.vtk", text.substr(0, 900))); },
              refuses_with("truncated"));
}

TEST(Formats, OfMeshesGiveTheSameCube) {
  const Scratch scratch;
  for (const auto &[name, content] : cube_files())
    expect_moments(scratch.write(name, content), 6, {0.5, 0.5, 0.5});
}

TEST(Formats, AFaceNeedNotBeConvex) {
  const std::string ell = "# L\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0 1\nvn 0 0 "
                          "1\nf 1//1 2//1 3 \\\n-3 -2 -1\n";
  EXPECT_NEAR(integrate(read_geometry<3>(Scratch().write("a.obj", ell)), 1., Tolerance(0.01)).value,
              3, 1e-12);
}

TEST(Formats, ATableOfPointsIsACloudAndWithOneZACurve) {
  std::string text = "x;y;z\n";
  for (int i = 0; i < 100; ++i)
    text += formula(std::cos(i), ";", std::sin(i), ";4\n");
  const Scratch scratch;
  EXPECT_NEAR(integrate(read_geometry<2>(scratch.write("a.csv", text)), 1.).value, 2 * M_PI, 1e-4);
  EXPECT_THAT([&] { read_geometry<3>(scratch.path("a.csv")); }, refuses_with("is 2D"));
}

TEST(Formats, ATruncatedFileIsNamedAndNoLibraryPrints) {
  const Scratch scratch;
  testing::internal::CaptureStderr();
  testing::internal::CaptureStdout();
  for (const Files &files : {ball_files(), cube_files()})
    for (const auto &file : files)
      for (const double share : {0., 0.01, 0.1, 0.5, 0.9})
        EXPECT_THAT(
            [&] {
              read_any_geometry(
                  scratch.write(file.first, file.second.substr(0, share * file.second.size())));
            },
            refuses_with(file.first))
            << share;
  const std::string printed =
      testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr();
  EXPECT_EQ(printed, "");
}

TEST(Formats, AFlippedBitInCompressedDataIsNoticed) {
  const Scratch scratch;
  for (auto [name, bytes] : ball_files())
    for (std::size_t back = 5; back < 2000 && name != "a.nii"; back += 13) {
      std::string damaged = bytes;
      damaged[damaged.size() - back] ^= 4;
      const auto file = scratch.write(name, damaged);
      EXPECT_THAT([&] { read_any_geometry(file); }, refuses_with("damaged")) << name << back;
    }
}

TEST(Formats, ABinaryStlFileHoldsAsManyTrianglesAsItDeclares) {
  const std::string bytes =
      std::string(80, ' ') + bytes_of<std::uint32_t>({1}) + std::string(100, '\0');
  EXPECT_THAT([&] { read_any_geometry(Scratch().write("a.stl", bytes)); }, refuses_with("holds 2"));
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
  const auto with_size = [](std::string header, const std::string &size) {
    return header.replace(header.find("12 14 16"), 8, size) + "data";
  };
  const Scratch scratch;
  const MemoryCap cap;
  for (const std::string size : {"1000 1000 1000", "90000 90000 90000"})
    for (const auto &file :
         Files{{"a.mha", with_size(meta_header("ElementDataFile = LOCAL\n"), size)},
               {"a.nrrd", with_size(nrrd_header("endian: big\nencoding: raw\n"), size)},
               {"a.vtk", with_size("# vtk DataFile Version 3.0\n\nBINARY\nDATASET "
                                   "STRUCTURED_POINTS\nDIMENSIONS 12 14 16\n",
                                   size)},
               {"a.npy", npy("<f4", "1000, 1000, 1000", "")},
               {"a.stl", std::string(80, ' ') + bytes_of<std::uint32_t>({1U << 31})},
               {"a.ply", "ply\nformat ascii 1.0\nelement vertex 4000000000\nproperty float "
                         "x\nproperty float y\nend_header\n1 2\n"}})
      EXPECT_THAT([&] { read_any_geometry(scratch.write(file.first, file.second)); },
                  refuses_with<Error>(file.first));
  EXPECT_THAT(
      [] { LevelSet<2>(std::string(400'000, '(') + "x" + std::string(400'000, ')'), cube<2>(1)); },
      refuses_with("1000"));
}

} // namespace
} // namespace ibim::test
