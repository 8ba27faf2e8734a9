#include "expectations.h"

#include <ibim/io/write_vtu.h>
#include <ibim/quadrature/integrate.h>

#include "scratch.h"
#include "shapes.h"
#include "triangles.h"

#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

namespace ibim::test {
namespace {

TEST(Vtu, VtkReadsItBack) {
  const Scratch scratch;
  const ImplicitSurfaceQuadrature<2> quadrature(sphere(),
                                                Resolution::for_integrals(Tolerance(1e-4)));
  const std::string name = "a<b & \"c\"";
  write_vtu(scratch.path("a.vtu"), quadrature, {{name, quadrature.values("2*z")}});

  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(scratch.path("a.vtu").c_str());
  reader->Update();
  vtkUnstructuredGrid &grid = *reader->GetOutput();
  ASSERT_EQ(grid.GetNumberOfPoints(), quadrature.size());
  EXPECT_EQ(grid.GetCellType(0), VTK_TRIANGLE);
  ASSERT_NE(grid.GetPointData()->GetArray(name.c_str()), nullptr);
  for (vtkIdType i = 0; i < grid.GetNumberOfPoints(); ++i) {
    EXPECT_EQ(grid.GetPoint(i)[0], quadrature.point(i)[0]);
    EXPECT_EQ(grid.GetPointData()->GetNormals()->GetComponent(i, 1),
              quadrature.normal_vector(i)[1]);
    EXPECT_EQ(grid.GetPointData()->GetArray("weight")->GetComponent(i, 0), quadrature.weight(i));
    EXPECT_EQ(grid.GetPointData()->GetArray(name.c_str())->GetComponent(i, 0),
              2 * quadrature.point(i)[2]);
  }
}

TEST(Vtu, OfAShapeWithEdgesReachesThemAndStillSumsToTheIntegral) {
  const Scratch scratch;
  const ImplicitSurfaceQuadrature<2> quadrature(Soup().add_box({0, 0, 0}, {1, 1, 1}).mesh(),
                                                Resolution::for_integrals(Tolerance(1e-3)));
  write_vtu(scratch.path("a.vtu"), quadrature, {{"f", quadrature.values("z + nx")}});

  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(scratch.path("a.vtu").c_str());
  reader->Update();
  vtkUnstructuredGrid &grid = *reader->GetOutput();
  vtkPointData &data = *grid.GetPointData();
  double integral = 0;
  std::size_t n_at_origin = 0;
  for (vtkIdType i = 0; i < grid.GetNumberOfPoints(); ++i) {
    const Point<3> point(grid.GetPoint(i)[0], grid.GetPoint(i)[1], grid.GetPoint(i)[2]);
    const double value = data.GetArray("f")->GetComponent(i, 0);
    EXPECT_NEAR(value, point[2] + data.GetNormals()->GetComponent(i, 0), 1e-3);
    integral += data.GetArray("weight")->GetComponent(i, 0) * value;
    n_at_origin += point.norm() < 1e-12 ? 1 : 0;
  }
  EXPECT_NEAR(integral, 3, 1e-12);
  EXPECT_EQ(n_at_origin, 3); // One for each face.
}

TEST(Vtu, HasTheLevelOfEachNode) {
  const Scratch scratch;
  write_vtu(scratch.path("a.vtu"), integrate(circle(), "x > 0.3", Tolerance(1e-7)).quadrature);
  EXPECT_THAT(scratch.read("a.vtu"), HasSubstr("Name=\"level\""));
}

} // namespace
} // namespace ibim::test
