#include "io/sample_files.h"

namespace ibim::test {
namespace {

/// Bytes that count from zero, with these sizes and more fields.
std::string counting_nrrd(const Scratch &scratch, const std::vector<unsigned int> &sizes,
                          const std::string &fields) {
  std::string header = formula("NRRD0005\ntype: uchar\ndimension: ", sizes.size(), "\nsizes:");
  for (const unsigned int size : sizes)
    header += formula(" ", size);
  return scratch.write("a.nrrd", header + "\nencoding: raw\n" + fields + "\n\n" +
                                     counting<std::uint8_t>(200));
}

TEST(Nrrd, EitherEndOfAnAxisPlacesIt) {
  const Scratch scratch;
  for (const char *fields :
       {"spacings: 2 3\ncenters: node node\naxis mins: 10 20",
        "spacings: 2 3\ncenters: node node\naxis maxs: 16 32",
        "spacings: 2 3\ncenters: cell cell\naxis maxs: 17 33.5",
        "spacings: 2 3\naxis mins: 10 20\naxis maxs: 16 32",
        "axis mins: 9 18.5\naxis maxs: 17 33.5",
        "space origin: (10,20)\nspacings: 2 3\nspace dimension: 2",
        "space dimension: 2\nspace directions: (2,0) (0,3)\nspace origin: (10,20)"}) {
    const SamplesRead<2> samples(counting_nrrd(scratch, {4, 5}, fields));
    EXPECT_EQ(samples.origin, Point<2>(10, 20)) << fields;
    EXPECT_EQ(samples.steps[0] + samples.steps[1], Point<2>(2, 3)) << fields;
  }
}

TEST(Nrrd, ASpaceMayComeWithSpacingsButNotWithOthersThanItsDirections) {
  const Scratch scratch;
  const std::string fields = "spacings: 1 2 3\nspace: 3D-left-handed";
  EXPECT_EQ(SamplesRead<3>(counting_nrrd(scratch, {2, 3, 4}, fields)).steps[2], Point<3>(0, 0, 3));
  const auto along = [&](const std::string &directions) {
    return SamplesRead<3>(
        counting_nrrd(scratch, {2, 3, 4}, fields + "\nspace directions: " + directions));
  };
  EXPECT_EQ(along("(1,0,0) (0,-2,0) (0,0,3)").steps[1], Point<3>(0, -2, 0));
  EXPECT_THAT([&] { along("(1,0,0) (0,1,0) (0,0,1)"); }, refuses_with("spacing of 2"));
}

TEST(Nrrd, TimeIsNoAxisOfSpace) {
  const Scratch scratch;
  const std::string file = counting_nrrd(scratch, {4, 5, 3}, "kinds: space space time");
  EXPECT_THAT([&] { read_samples(file); }, refuses_with("3 times"));
  EXPECT_EQ(SamplesRead<2>(file, with_layer(2)).values(1, 1), 45);
}

TEST(Nrrd, ALayerOfASegmentationIsChosenByItsNumber) {
  const Scratch scratch;
  const std::string file = counting_nrrd(
      scratch, {2, 3, 4, 5},
      "space: LPS\nspace directions: none (1,0,0) (0,2,0) (0,0,3)\nkinds: list domain domain "
      "domain\nSegment0_Tags:=Status:done|" +
          std::string(10'000, 'x'));
  const SamplesRead<3> samples(file, with_layer(1));
  EXPECT_EQ(samples.values(2, 1, 1), 2 * (2 + 3 + 12) + 1);
  EXPECT_EQ(samples.steps[2], Point<3>(0, 0, 3));
  EXPECT_THAT([&] { read_samples(file); }, refuses_with("2 layers"));
  EXPECT_THAT([&] { SamplesRead<3>(file, with_layer(2)); }, refuses_with("from 0 to 1"));
  EXPECT_THAT(
      [&] {
        SamplesRead<2>(counting_nrrd(scratch, {3, 4}, "#"), with_layer(1));
      },
      refuses_with("no layer 1"));
}

TEST(Nrrd, BytesMayBeSkippedAndDataMayBeText) {
  const Scratch scratch;
  EXPECT_EQ(SamplesRead<2>(counting_nrrd(scratch, {4, 5}, "byte skip: -1")).values(0, 0), 180);
  const std::string text =
      "NRRD0001\ntype: float\ndimension: 2\nsizes: 2 2\nencoding: txt\n\n1 2 3 4\n";
  EXPECT_EQ(SamplesRead<2>(scratch.write("a.nrrd", text)).values(0, 1), 3);
}

SamplesRead<2> slice_along(const std::string &directions) {
  return SamplesRead<2>(
      counting_nrrd(Scratch(), {4, 5},
                    "space: LPS\nspace origin: (100,200,300)\nspace directions: " + directions));
}

TEST(Slice, ThatIsBarelyTiltedKeepsItsOriginAndItsLengths) {
  for (const double tilt : {4e-6, 5e-3})
    for (const double sign : {1, -1}) {
      const SamplesRead<2> samples = slice_along(formula("(", sign, ",0,", tilt, ") (0,1,0)"));
      EXPECT_EQ(samples.origin, Point<2>(100, 200));
      EXPECT_NEAR(samples.steps[0][0], sign * std::hypot(1, tilt), 1e-14);
      EXPECT_NEAR(samples.steps[1][1], 1, 1e-14);
      EXPECT_THAT(samples.warnings, testing::IsEmpty());
    }
}

TEST(Slice, ThatIsTiltedSaysWhatItsCoordinatesAre) {
  const SamplesRead<2> samples = slice_along("(3,0,4) (0,1,0)");
  EXPECT_EQ(samples.origin, Point<2>());
  EXPECT_NEAR(samples.steps[0][0], 5, 1e-14);
  EXPECT_THAT(samples.warnings, Contains(HasSubstr("(100, 200, 300), with x along (0.6, 0, 0.8)")));
}

} // namespace
} // namespace ibim::test
