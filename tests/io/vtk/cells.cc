#include "io/sample_files.h"
#include "io/vtk/writers.h"

#include "scans.h"

#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStructuredGrid.h>
#include <vtkUnstructuredGrid.h>

namespace ibim::test {
namespace {

template <typename DataSet>
vtkSmartPointer<DataSet> with_points(const std::vector<Point<3>> &places) {
  const vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Point<3> &place : places)
    points->InsertNextPoint(place[0], place[1], place[2]);
  auto data = vtkSmartPointer<DataSet>::New();
  data->SetPoints(points);
  return data;
}

/// Of a grid of unit spacing, with x running fastest.
std::vector<Point<3>> grid_points(const int nx, const int ny, const int nz) {
  std::vector<Point<3>> points;
  for (int k = 0; k < nz; ++k)
    for (int j = 0; j < ny; ++j)
      for (int i = 0; i < nx; ++i)
        points.emplace_back(i, j, k);
  return points;
}

template <typename DataSet>
void insert_cell(DataSet &data, const int type, const std::vector<vtkIdType> &points) {
  data.InsertNextCell(type, static_cast<int>(points.size()), points.data());
}

void expect_solid(const std::string &file, const double area, const double volume) {
  const auto found = integrate(read_geometry<3>(file), 1., Tolerance(0.1));
  EXPECT_NEAR(found.value, area, 1e-12) << file;
  EXPECT_NEAR(found.volume.value_or(0), volume, 1e-12) << file;
}

TEST(VtkPolygons, StripsAndPolygonsAreAMeshWithoutTheHiddenOnes) {
  const auto cube = with_points<vtkPolyData>(grid_points(2, 2, 2));
  cube->AllocateEstimate(5, 10);
  insert_cell(*cube, VTK_LINE, {0, 7});
  insert_cell(*cube, VTK_QUAD, {0, 1, 3, 2});
  insert_cell(*cube, VTK_TRIANGLE, {0, 3, 7});
  insert_cell(*cube, VTK_QUAD, {4, 5, 7, 6});
  insert_cell(*cube, VTK_TRIANGLE_STRIP, {0, 4, 1, 5, 3, 7, 2, 6, 0, 4});
  cube->GetCellData()->AddArray(vtk_array("vtkGhostType", {0, 0, 32, 0, 0}, VTK_UNSIGNED_CHAR));
  const Scratch scratch;
  for (const std::string &file : written_all_ways(scratch, cube, ".vtp"))
    expect_solid(file, 6, 1);
  expect_truncation_refused("a.vtp", scratch.read("raw.vtp"));
}

TEST(VtkPolygons, PointsWithNoFacesAreACloudWithoutTheInvalidOnes) {
  std::vector<Point<3>> points = sphere_cloud(300);
  std::vector<double> valid(points.size(), 1);
  points.emplace_back(1.05, 0, 0);
  points.emplace_back(0, 1.05, 0);
  valid.insert(valid.end(), {0, 1});
  const auto cloud = with_points<vtkPolyData>(points);
  cloud->GetPointData()->AddArray(vtk_array("vtkValidPointMask", valid, VTK_CHAR));
  cloud->AllocateEstimate(1, 1);
  insert_cell(*cloud, VTK_VERTEX, {301});
  cloud->GetCellData()->AddArray(vtk_array("vtkGhostType", {32}, VTK_UNSIGNED_CHAR));
  const Scratch scratch;
  const auto area =
      integrate(read_geometry<3>(written_all_ways(scratch, cloud, ".vtp")[0]), 1., Tolerance(1e-3));
  EXPECT_NEAR(area.value / (4 * M_PI), 1, 1e-3);
  EXPECT_THAT(area.warnings, Contains(HasSubstr("left out: 2.")));
}

/// A box of 3 x 1 x 1: a voxel, two wedges, and three pyramids, of which one is two tetrahedra.
vtkSmartPointer<vtkUnstructuredGrid> mixed_box() {
  auto box = with_points<vtkUnstructuredGrid>(grid_points(4, 2, 2));
  insert_cell(*box, VTK_VOXEL, {0, 1, 4, 5, 8, 9, 12, 13});
  insert_cell(*box, VTK_WEDGE, {1, 2, 6, 9, 10, 14});
  insert_cell(*box, VTK_WEDGE, {1, 6, 5, 9, 14, 13});
  insert_cell(*box, VTK_PYRAMID, {2, 3, 7, 6, 15});
  insert_cell(*box, VTK_PYRAMID, {2, 3, 11, 10, 15});
  insert_cell(*box, VTK_TETRA, {2, 6, 14, 15});
  insert_cell(*box, VTK_TETRA, {2, 14, 10, 15});
  return box;
}

TEST(VtkCells, OfAnyKindGiveTheirOuterSurface) {
  const Scratch scratch;
  for (const std::string &file : written_all_ways(scratch, mixed_box(), ".vtu"))
    expect_solid(file, 14, 3);
  expect_truncation_refused("a.vtu", scratch.read("zlib.vtu"));
  expect_truncation_refused("a.vtk", scratch.read("42binary.vtk"));
}

TEST(VtkCells, OfAnyKindHoldAPlaneExactly) {
  const vtkSmartPointer<vtkUnstructuredGrid> box = mixed_box();
  std::vector<double> heights;
  for (const Point<3> &point : grid_points(4, 2, 2))
    heights.push_back(point[2] - 0.1 * point[0] - 0.3);
  box->GetPointData()->AddArray(vtk_array("phi", heights));
  const Scratch scratch;
  const std::string file = written_all_ways(scratch, box, ".vtu")[0];
  EXPECT_THAT(warnings_of(read_geometry<3>(file)), Contains(HasSubstr("level of 'phi'")));
  const auto area = integrate(read_geometry<3>(file, with_array("phi")), 1., Tolerance(3e-3));
  EXPECT_NEAR(area.value / (3 * std::sqrt(1.01)), 1, 3e-3);
  EXPECT_THAT(area.warnings, Contains(HasSubstr("leaves the mesh")));
}

TEST(VtkCells, PiecesMayBeFilesOfTheirOwnAndRepeatEachOthersCells) {
  const Scratch scratch;
  for (const int own : {0, 1}) {
    const auto piece = with_points<vtkUnstructuredGrid>(grid_points(3, 2, 2));
    for (const vtkIdType i : {0, 1})
      insert_cell(*piece, VTK_VOXEL, {i, i + 1, i + 3, i + 4, i + 6, i + 7, i + 9, i + 10});
    piece->GetCellData()->AddArray(
        vtk_array("vtkGhostType", {1. * own, 1. - own}, VTK_UNSIGNED_CHAR));
    written_all_ways(scratch, piece, formula(own, ".vtu"));
  }
  const std::string list =
      R"(<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece )"
      R"(Source="raw0.vtu"/><Piece Source="raw1.vtu"/></PUnstructuredGrid></VTKFile>)";
  expect_solid(scratch.write("a.pvtu", list), 10, 2);
  EXPECT_THAT([&] { read_any_geometry(scratch.write("a.pvtu", replaced(list, "raw1", "lost"))); },
              refuses_with("lost.vtu"));
}

TEST(VtkCells, AStructuredGridHasThemToo) {
  const auto grid = with_points<vtkStructuredGrid>(grid_points(4, 3, 2));
  grid->SetDimensions(4, 3, 2);
  const Scratch scratch;
  const std::vector<std::string> files = written_all_ways(scratch, grid, ".vts");
  for (const std::string &file : {files.front(), files.back()})
    expect_solid(file, 22, 6);
}

TEST(VtkCells, FaultsAreNamed) {
  const std::string tetrahedron =
      "# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n0 0 0 1 0 0 "
      "0 "
      "1 0 0 0 1\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\nPOINT_DATA 4\nSCALARS a float\n1 2 3 4\n";
  for (const auto &fault :
       std::vector<std::array<std::string, 3>>{{"4 0 1 2 3", "4 0 1 2 4", "vertex 4"},
                                               {"4 0 1 2 3", "5 0 1 2 3", "do not fit"},
                                               {"\n10\n", "\n12\n", "has 4 points"},
                                               {"\n10\n", "\n42\n", "polyhedron"},
                                               {"CELL_TYPES 1\n10\n", "", "0 types"},
                                               {"1 2 3 4", "1 2 nan 4", "NaN"},
                                               {"1 2 3 4", "1 2 3 5", "from 1 to 5"}}) {
    const std::string text = replaced(tetrahedron, fault[0], fault[1]);
    EXPECT_THAT([&] { read_any_geometry(Scratch().write("a.vtk", text), with_array("a")); },
                refuses_with(fault[2]));
  }
}

} // namespace
} // namespace ibim::test
