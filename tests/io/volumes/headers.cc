#include "io/sample_files.h"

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

TEST(VolumeFormats, GiveTheShapeInItsOwnCoordinates) {
  const Scratch scratch;
  Files files = ball_files();
  scratch.write("a b.raw", ball_bytes(true));
  files.emplace_back("a.mhd",
                     meta_header("ElementByteOrderMSB = True\nElementDataFile = a b.raw\n"));
  files.emplace_back("a.nhdr", nrrd_header("endian: big\nencoding: raw\ndata file: a b.raw\n"));
  for (const auto &[name, content] : files)
    expect_moments(scratch.write(name, content), 4 * M_PI, {5, 6, 7});
}

TEST(VolumeFormats, ATruncatedFileIsNamedAndNoLibraryPrints) {
  for (const auto &[name, content] : ball_files())
    expect_truncation_refused(name, content);
}

TEST(VolumeFormats, AFlippedBitInCompressedDataIsNoticed) {
  const Scratch scratch;
  for (auto [name, bytes] : ball_files())
    for (std::size_t back = 5; back < 2000 && name != "a.nii"; back += 13) {
      std::string damaged = bytes;
      damaged[damaged.size() - back] ^= 4;
      const auto file = scratch.write(name, damaged);
      EXPECT_THAT([&] { read_any_geometry(file); }, refuses_with("damaged")) << name << back;
    }
}

TEST(VolumeFormats, AHeaderReadsTheSameHoweverItWasSaved) {
  // The data start with the bytes of a line's end.
  const std::string data = "\n\r\n " + ball_bytes().substr(4);
  const Scratch scratch;
  for (const auto &[name, header] :
       Files{{"a.mha", meta_header("ElementDataFile = LOCAL\n")},
             {"a.nrrd", nrrd_header("endian: little\nencoding: raw\n")}}) {
    const SamplesRead<3> clean(scratch.write(name, header + data));
    for (const std::string &other : saved_otherwise(header)) {
      const SamplesRead<3> samples(scratch.write(name, other + data));
      EXPECT_TRUE(samples.values == clean.values) << other;
      EXPECT_EQ(samples.origin, Point<3>(5.125, 3.75, 9)) << other;
    }
  }
}

TEST(MetaImage, RemarksOfAnyLengthAreSkippedInSilence) {
  const Scratch scratch;
  const std::string remarks = "Comment = " + std::string(300, 'x') +
                              "\nName = " + std::string(100'000, 'y') +
                              "\nModality = what\nDistanceUnits = au\n";
  const std::string file =
      scratch.write("a.mha", meta_header(remarks + "ElementDataFile = LOCAL\n") + ball_bytes());
  EXPECT_EQ(printed_by([&] { expect_moments(file, 4 * M_PI, {5, 6, 7}); }), "");
}

TEST(MetaImage, AnEntryThatLacksNumbersIsNamed) {
  const std::string header = meta_header("ElementSpacing = 1 1\nElementDataFile = LOCAL\n");
  EXPECT_THAT([&] { read_samples(Scratch().write("a.mha", header + ball_bytes())); },
              refuses_with("ElementSpacing is '1 1'"));
}

TEST(MetaImage, MayBeTextWithSeveralChannels) {
  const Scratch scratch;
  const std::string file = scratch.write(
      "a.mha", "NDims = 2\nDimSize = 2 2\nElementNumberOfChannels = 2\nBinaryData = "
               "False\nElementType = MET_INT\nElementDataFile = LOCAL\n0 1 2 3 4 5 6 7");
  EXPECT_EQ(SamplesRead<2>(file, with_layer(1)).values(0, 1), 5);
  EXPECT_THAT([&] { read_samples(file); }, refuses_with("2 channels"));
}

/// Of 2 x 2 x 1 bytes at each of some times.
std::string scaled_nifti(const float slope, const std::vector<std::uint8_t> &stored) {
  std::string header = nifti_header();
  const auto n_times = static_cast<std::int16_t>(stored.size() / 4);
  header.replace(42, 8, bytes_of<std::int16_t>({2, 2, 1, n_times}));
  header.replace(70, 4, bytes_of<std::int16_t>({2, 8}));
  return header.replace(112, 4, bytes_of<float>({slope})) + bytes_of(stored);
}

TEST(Nifti, LabelsStayWholeBehindARoundedSlopeAndOtherValuesAreNotRounded) {
  const Scratch scratch;
  const auto second = [&](const float slope, const std::vector<std::uint8_t> &stored) {
    return SamplesRead<2>(scratch.write("a.nii", scaled_nifti(slope, stored))).values(1, 0);
  };
  EXPECT_EQ(second(3.F / 255, {0, 170, 85, 255}), 2);
  EXPECT_EQ(second(4.F / 255, {0, 64, 191, 255}), 1); // 63.75 was rounded when it was stored.
  EXPECT_NEAR(second(4.F / 255, {0, 64, 100, 255}), 256. / 255, 1e-6);
  EXPECT_EQ(second(0.75F, {0, 1, 1, 0}), 0.75);
}

TEST(Nifti, OneOfSeveralTimesHasToBeChosen) {
  const Scratch scratch;
  const std::string file = scratch.write("a.nii", scaled_nifti(1, {0, 1, 2, 3, 4, 5, 6, 7}));
  EXPECT_EQ(SamplesRead<2>(file, with_layer(1)).values(1, 0), 5);
  EXPECT_THAT([&] { read_samples(file); }, refuses_with("--layer"));
}

} // namespace
} // namespace ibim::test
