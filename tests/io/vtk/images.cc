#include "io/sample_files.h"
#include "io/vtk/writers.h"

#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStringArray.h>

namespace ibim::test {
namespace {

std::string vti(const std::string &attributes, const std::string &data) {
  return R"(<VTKFile type="ImageData" version="1.0"><ImageData WholeExtent="1 3 0 2 0 2" )" +
         attributes + R"(><Piece Extent="1 3 0 2 0 2">)" + data + "</Piece></ImageData></VTKFile>";
}

std::string text_array(const std::string &name, const int first, const int count) {
  std::string text = R"(<DataArray type="Float64" format="ascii" Name=")" + name + "\">";
  for (int i = first; i < first + count; ++i)
    text += std::to_string(i) + " ";
  return text + "</DataArray>";
}

TEST(Vti, KeepsItsOriginSpacingAndAxes) {
  const Scratch scratch;
  const Samples<3> samples = SamplesRead<3>(scratch.write(
      "a.vti", vti(R"(Origin="10 20 30" Spacing="1 2 3" Direction="0 -1 0 1 0 0 0 0 1")",
                   "<PointData>" + text_array("a", 0, 27) + "</PointData>")));
  EXPECT_EQ(samples.values(1, 2, 0), 7);
  EXPECT_EQ(samples.origin, Point<3>(10, 21, 30));
  EXPECT_EQ(samples.steps[1], Point<3>(-2, 0, 0));
}

TEST(Vti, ReadsTheSameInUtf16) {
  std::string wide = "\xff\xfe";
  for (const char c : vti("", "<PointData>" + text_array("a", 0, 27) + "</PointData>"))
    wide += {c, '\0'};
  EXPECT_EQ(SamplesRead<3>(Scratch().write("a.vti", wide)).values(2, 2, 2), 26);
}

TEST(Vti, CellValuesStandAtTheCentres) {
  const Scratch scratch;
  const Samples<3> samples = SamplesRead<3>(scratch.write(
      "a.vti", vti(R"(Spacing="2 2 2")", "<CellData>" + text_array("a", 0, 8) + "</CellData>")));
  EXPECT_EQ(samples.origin, Point<3>(3, 1, 1));
  EXPECT_EQ(samples.values(1, 1, 1), 7);
}

TEST(Vti, OneOfSeveralArraysHasToBeNamed) {
  const Scratch scratch;
  const std::string file =
      scratch.write("a.vti", vti("", "<PointData>" + text_array("a", 0, 27) +
                                         text_array("b", 100, 27) + "</PointData>"));
  EXPECT_EQ(SamplesRead<3>(file, with_array("b")).values(0, 0, 0), 100);
  EXPECT_THAT([&] { read_samples(file); }, refuses_with("'a', 'b'"));
  EXPECT_THAT([&] { SamplesRead<3>(file, with_array("c")); }, refuses_with("no scalar array 'c'"));
}

TEST(Vti, PiecesAreJoined) {
  const auto piece = [](const std::string &extent, const int first) {
    return "<Piece Extent=\"" + extent + "\"><PointData>" + text_array("a", first, 8) +
           "</PointData></Piece>";
  };
  const SamplesRead<3> samples(Scratch().write(
      "a.vti", R"(<VTKFile type="ImageData"><ImageData WholeExtent="0 1 0 1 0 2">)" +
                   piece("0 1 0 1 1 2", 4) + piece("0 1 0 1 0 1", 0) + "</ImageData></VTKFile>"));
  EXPECT_EQ(samples.values(1, 0, 0), 1);
  EXPECT_EQ(samples.values(0, 1, 2), 10);
}

/// With the values 0, 1, 2, ... on its points, among other arrays.
vtkSmartPointer<vtkImageData> counting_image(const int n) {
  auto image = vtkSmartPointer<vtkImageData>::New();
  image->SetDimensions(n, n, n);
  std::vector<double> values(image->GetNumberOfPoints());
  std::iota(values.begin(), values.end(), 0);
  const auto velocity = vtk_array("velocity", std::vector<double>(3 * values.size()), VTK_FLOAT, 3);
  velocity->SetComponentName(1, "north");
  image->GetPointData()->SetVectors(velocity);
  image->GetPointData()->AddArray(vtk_array("my values", values));
  const vtkNew<vtkStringArray> notes;
  notes->SetName("notes");
  notes->InsertNextValue(std::string(100, 'x'));
  image->GetFieldData()->AddArray(notes);
  return image;
}

TEST(VtkImage, ReadsTheSameHoweverVtkWroteIt) {
  const Scratch scratch;
  for (const std::string &file : written_all_ways(scratch, counting_image(20), ".vti"))
    EXPECT_EQ(SamplesRead<3>(file, with_array("my values")).values(19, 18, 19), 7979) << file;
}

TEST(VtkImage, DamageIsRefusedInSilence) {
  const Scratch scratch;
  const vtkSmartPointer<vtkImageData> image = counting_image(20);
  image->GetPointData()->RemoveArray("velocity");
  for (const std::filesystem::path file : written_all_ways(scratch, image, ".vti"))
    expect_truncation_refused(file.filename(), scratch.read(file.filename()));

  std::string flipped = scratch.read("zlib.vti");
  flipped[flipped.size() / 2] ^= 4;
  EXPECT_EQ(printed_by([&] {
              for (const std::string &content :
                   {flipped, vti("", "<PointData>" + text_array("a", 0, 20) + "</PointData>"),
                    vti("", "<CellData>" + text_array("a", 0, 27) + "</CellData>"),
                    std::string("no XML")})
                EXPECT_THAT([&] { read_samples(scratch.write("a.vti", content)); },
                            refuses_with("damaged"));
            }),
            "");
  EXPECT_THAT([&] { read_samples(scratch.write("a.vti", vti(R"(Spacing="1,1,1")", ""))); },
              refuses_with("decimal points"));
}

TEST(VtkImage, ValuesThatAreNotFiniteKeepTheirSigns) {
  const vtkSmartPointer<vtkImageData> image = counting_image(2);
  image->GetPointData()->AddArray(vtk_array("a", {NAN, -INFINITY, INFINITY, -NAN, 4, 5, 6, 7}));
  const Scratch scratch;
  for (const std::string &file : written_all_ways(scratch, image, ".vti")) {
    const SamplesRead<3> samples(file, with_array("a"));
    EXPECT_TRUE(std::isnan(samples.values(0, 0, 0)) && std::isnan(samples.values(1, 1, 0))) << file;
    EXPECT_EQ(samples.values(1, 0, 0), -INFINITY) << file;
    EXPECT_EQ(samples.values(0, 1, 0), INFINITY) << file;
    EXPECT_EQ(samples.values(1, 1, 1), 7) << file;
  }
}

TEST(VtkImage, WhatIsFlaggedAsInvalidOrHiddenIsMissing) {
  const vtkSmartPointer<vtkImageData> image = counting_image(3);
  std::vector<double> valid(27, 1);
  std::vector<double> point_ghosts(27);
  valid[2] = 0;
  point_ghosts[6] = vtkDataSetAttributes::HIDDENPOINT;
  point_ghosts[13] = vtkDataSetAttributes::DUPLICATEPOINT;
  image->GetPointData()->AddArray(vtk_array("vtkValidPointMask", valid, VTK_CHAR));
  image->GetPointData()->AddArray(vtk_array("vtkGhostType", point_ghosts, VTK_UNSIGNED_CHAR));
  image->GetCellData()->AddArray(vtk_array(
      "vtkGhostType", {0, 0, 0, 0, 1, 0, 0, vtkDataSetAttributes::HIDDENCELL}, VTK_UNSIGNED_CHAR));
  image->GetCellData()->AddArray(vtk_array("on cells", std::vector<double>(8)));

  const auto missing = [](const Samples<3> &samples) {
    std::vector<std::size_t> numbers;
    for (std::size_t i = 0, n = samples.values.size(0); i < n * n * n; ++i)
      if (std::isnan(samples.values(i % n, i / n % n, i / n / n)))
        numbers.push_back(i);
    return numbers;
  };
  const Scratch scratch;
  for (const std::string &file : written_all_ways(scratch, image, ".vti")) {
    // The last point has only the hidden cell, and two other cells have a flagged point.
    const SamplesRead<3> on_points(file, with_array("my values"));
    EXPECT_THAT(missing(on_points), testing::ElementsAre(2, 6, 26)) << file;
    EXPECT_THAT(on_points.warnings, Contains(HasSubstr("missing: 3.")));
    EXPECT_THAT(missing(SamplesRead<3>(file, with_array("on cells"))),
                testing::ElementsAre(1, 2, 7));
  }
}

TEST(VtkImage, AnEvenRectilinearGridIsOne) {
  const vtkNew<vtkRectilinearGrid> grid;
  grid->SetDimensions(3, 2, 1);
  grid->SetXCoordinates(vtk_array("x", {1, 1.5, 2}));
  grid->SetYCoordinates(vtk_array("y", {3, 5}));
  grid->SetZCoordinates(vtk_array("z", {7}));
  // Legacy files call such bytes colours.
  grid->GetPointData()->SetScalars(vtk_array("a", {0, 1, 2, 3, 4, 200}, VTK_UNSIGNED_CHAR));
  const Scratch scratch;
  for (const std::string &file : written_all_ways(scratch, grid, ".vtr")) {
    const SamplesRead<2> samples(file);
    EXPECT_EQ(samples.origin + samples.steps[0] + samples.steps[1], Point<2>(1.5, 5)) << file;
    EXPECT_EQ(samples.values(2, 1), 200) << file;
  }
}

TEST(LegacyVtk, MayHaveItsValuesOnCells) {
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

TEST(LegacyVtk, AHeaderReadsTheSameHoweverItWasSaved) {
  const std::string header = "# vtk DataFile Version 2.0\nASCII art\nBINARY\nDATASET "
                             "STRUCTURED_POINTS\nDIMENSIONS 2 2 1\nPOINT_DATA 4\nSCALARS a "
                             "char\nLOOKUP_TABLE default\n";
  for (const std::string &other : saved_otherwise(header))
    EXPECT_EQ(SamplesRead<2>(Scratch().write("a.vtk", other + "\n\r\n7")).values(1, 1), '7')
        << other;
}

} // namespace
} // namespace ibim::test
