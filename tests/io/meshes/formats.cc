#include "io/sample_files.h"

#include "scans.h"

namespace ibim::test {
namespace {

const std::string cube_corners = "0 0 0\n1 0 0\n0 1 0\n1 1 0\n0 0 1\n1 0 1\n0 1 1\n1 1 1\n";
const std::string cube_faces = "4 0 1 3 2\n4 4 5 7 6\n4 0 1 5 4\n4 2 3 7 6\n4 0 2 6 4\n4 1 3 7 5\n";

/// The cube from 0 to 1, by the files' names.
std::map<std::string, std::string> cube_files() {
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
                        cube_corners + cube_faces},
          {"a.off", "OFF\n# a cube\n8 6 12\n" + cube_corners + "\n" + cube_faces}};
}

void expect_cube(const std::string &name, const std::string &content) {
  const auto area = integrate(read_geometry<3>(Scratch().write(name, content)), 1., Tolerance(0.1));
  EXPECT_NEAR(area.value, 6, 1e-12) << content;
  EXPECT_NEAR(area.volume.value_or(0), 1, 1e-12) << content;
}

TEST(MeshFormats, GiveTheSameCube) {
  const Scratch scratch;
  for (const auto &[name, content] : cube_files())
    expect_moments(scratch.write(name, content), 6, {0.5, 0.5, 0.5});
}

TEST(MeshFormats, ATruncatedFileIsNamed) {
  for (const auto &[name, content] : cube_files())
    expect_truncation_refused(name, content);
}

TEST(MeshFormats, TextReadsTheSameHoweverItWasSaved) {
  for (const char *name : {"b.ply", "a.off"})
    for (const std::string &text : saved_otherwise(cube_files()[name]))
      expect_cube(name, text);
}

TEST(MeshFormats, AFaceNeedNotBeConvex) {
  const std::string ell = "# L\nv 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0 1\nvn 0 0 "
                          "1\nf 1//1 2//1 3 \\\n-3 -2 -1\n";
  EXPECT_NEAR(integrate(read_geometry<3>(Scratch().write("a.obj", ell)), 1., Tolerance(0.01)).value,
              3, 1e-12);
}

TEST(Stl, ABinaryFileHoldsAsManyTrianglesAsItDeclares) {
  const std::string bytes =
      std::string(80, ' ') + bytes_of<std::uint32_t>({1}) + std::string(100, '\0');
  EXPECT_THAT([&] { read_any_geometry(Scratch().write("a.stl", bytes)); }, refuses_with("holds 2"));
}

TEST(Stl, ACountOfZeroIsTakenFromTheSize) {
  const std::string bytes = cube_files()["b.STL"].replace(80, 4, 4, '\0');
  expect_cube("a.stl", bytes);
  EXPECT_THAT([&] { read_any_geometry(Scratch().write("a.stl", bytes.substr(0, 300))); },
              refuses_with("truncated"));
}

TEST(Ply, FacesAreNeverLostWithoutAWord) {
  const Scratch scratch;
  const auto read_with = [&](const std::string &from, const std::string &to) {
    return read_geometry<3>(scratch.write("a.ply", replaced(cube_files()["b.ply"], from, to)));
  };
  EXPECT_THAT([&] { read_with("element face", "*element face"); }, refuses_with("Line 8"));
  EXPECT_THAT([&] { read_with("vertex_index", "corners"); }, refuses_with("vertex_indices"));
  EXPECT_THAT(warnings_of(read_with("face 6", "face 5")), Contains(HasSubstr("were not read")));
}

TEST(Ply, MissingPointsOfACloudAreCounted) {
  std::string text = "ply\nformat ascii 1.0\nelement vertex 302\nproperty float x\nproperty float "
                     "y\nproperty float z\nend_header\nnan nan nan\n0 inf 0\n";
  for (const Point<3> &point : sphere_cloud(300))
    text += formula(point, "\n");
  EXPECT_THAT(warnings_of(read_geometry<3>(Scratch().write("a.ply", text))),
              Contains(HasSubstr("left out: 2.")));
}

TEST(Off, TheKeywordMayBeAbsentOrJoinedToTheCountsAndColoursMayFollow) {
  for (const char *start : {"8 6 0\n", "OFF8 6 0\n", "COFF 8 6 0\n"})
    expect_cube("a.off", start + replaced(cube_corners + cube_faces, "\n", " 255 0 0\n"));
}

TEST(Off, CountsThatDoNotFitAreRefused) {
  for (const auto &fault :
       std::map<std::string, std::string>{{"OFF\n8 5 0\n", "holds more"},
                                          {"OFF\n8 7 0\n", "truncated"},
                                          {"4OFF\n8 6 0\n", "three coordinates"}})
    EXPECT_THAT(
        [&] {
          read_any_geometry(
              Scratch().write("a.off", formula(fault.first, cube_corners, cube_faces)));
        },
        refuses_with(fault.second));
}

TEST(Obj, ABackslashJoinsTheNextLineOn) {
  const std::string vertices = replaced("\n" + cube_corners, "\n", "\nv ") + "9 9 \\\n9\n";
  const std::string faces =
      "# from C:\\\nf 1 2 4_3\ng a_f 1 2 9\nf 5 6 8_7\nf 1/1 2/1 6/1_5/1\nf_3 "
      "4 8 7\nf 1 3_7_5\nf 2 4 8 6\n";
  for (const char *joint : {"\\\n", " \\\n", "\\ \r\n  "})
    expect_cube("a.obj", vertices + replaced(faces, "_", joint));
}

TEST(Obj, TheControlPointsOfASplineAreNoCloud) {
  const std::string text =
      "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\ncstype bezier\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\n";
  EXPECT_THAT([&] { read_any_geometry(Scratch().write("a.obj", text)); },
              refuses_with("free-form"));
}

} // namespace
} // namespace ibim::test
