#include "expectations.h"

#include <ibim/io/read_samples.h>
#include <ibim/io/write_vtu.h>

#include "io/files.h"
#include "scratch.h"
#include "shapes.h"

#include <vtkDataArray.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLImageDataWriter.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <numeric>

namespace ibim::test {
namespace {

template <typename Number>
std::string counting(const std::size_t n) {
  std::vector<Number> numbers(n);
  std::iota(numbers.begin(), numbers.end(), 0);
  return bytes_of(numbers);
}

Samples<3> volume(const std::string &file, const std::string &array = {}) {
  return std::get<Samples<3>>(read_samples(file, array).samples);
}

TEST(Npy, EitherOrderPutsTheFirstIndexAlongX) {
  const Scratch scratch;
  EXPECT_EQ(
      volume(scratch.write("c.npy", npy("<f8", "2, 3, 4", counting<double>(24)))).values(1, 2, 0),
      20);
  EXPECT_EQ(volume(scratch.write("F.NPY", npy("<f8", "2, 3, 4", counting<double>(24), true)))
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
  const Samples<3> samples = volume(scratch.write(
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
  EXPECT_EQ(volume(Scratch().write("a.vti", wide)).values(2, 2, 2), 26);
}

TEST(Vti, CellValuesStandAtTheCentres) {
  const Scratch scratch;
  const Samples<3> samples = volume(scratch.write(
      "a.vti", vti(R"(Spacing="2 2 2")", "<CellData>" + text_array("a", 0, 8) + "</CellData>")));
  EXPECT_EQ(samples.origin, Point<3>(3, 1, 1));
  EXPECT_EQ(samples.values(1, 1, 1), 7);
}

TEST(Vti, OneOfSeveralArraysHasToBeNamed) {
  const Scratch scratch;
  const std::string file =
      scratch.write("a.vti", vti("", "<PointData>" + text_array("a", 0, 27) +
                                         text_array("b", 100, 27) + "</PointData>"));
  EXPECT_EQ(volume(file, "b").values(0, 0, 0), 100);
  EXPECT_THAT([&] { volume(file); }, refuses_with("'a', 'b'"));
  EXPECT_THAT([&] { volume(file, "c"); }, refuses_with("no scalar array 'c'"));
}

TEST(Vti, DamageIsRefusedInSilence) {
  const Scratch scratch;
  const vtkNew<vtkImageData> image;
  image->SetDimensions(20, 20, 20);
  image->AllocateScalars(VTK_DOUBLE, 1);
  std::iota(static_cast<double *>(image->GetScalarPointer()),
            static_cast<double *>(image->GetScalarPointer()) + 8000, 0);
  const vtkNew<vtkXMLImageDataWriter> writer;
  writer->SetInputData(image);
  writer->SetFileName(scratch.path("whole.vti").c_str());
  writer->Write();
  EXPECT_EQ(volume(scratch.path("whole.vti")).values(19, 19, 19), 7999);

  const std::string whole = scratch.read("whole.vti");
  testing::internal::CaptureStderr();
  for (const std::string &content :
       {whole.substr(0, 100), whole.substr(0, whole.size() / 2),
        std::string(whole).replace(whole.size() / 2, 8, "AAAAAAAA"),
        vti("", "<PointData>" + text_array("a", 0, 20) + "</PointData>"), std::string("no XML")})
    EXPECT_THAT([&] { volume(scratch.write("a.vti", content)); }, refuses_with("damaged"));
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  EXPECT_THAT([&] { volume(scratch.write("a.vti", vti(R"(Spacing="0,5 0,5 0,5")", ""))); },
              refuses_with("decimal points"));
}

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

TEST(Files, AFailedWriteLeavesTheOldFileWhole) {
  const Scratch scratch;
  const auto fail = [](std::ostream &stream) {
    stream << "half";
    stream.setstate(std::ios::badbit);
  };
  EXPECT_THAT([&] { internal::write_whole(scratch.write("a.vtu", "old"), fail); },
              refuses_with("Cannot write"));
  EXPECT_EQ(scratch.read("a.vtu"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.folder), {}), 1);
}

} // namespace
} // namespace ibim::test
