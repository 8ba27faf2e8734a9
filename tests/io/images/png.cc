#include "io/sample_files.h"

#include <png.h>

namespace ibim::test {
namespace {

struct PngFile {
  /// Three pixels wide and two high. @param rows With a byte for each sample of up to 8 bits.
  std::string write(const Scratch &scratch, std::vector<png_byte> rows) const {
    std::FILE *const file = std::fopen(scratch.path("a.png").c_str(), "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, 3, 2, n_bits, type, PNG_INTERLACE_ADAM7, 0, 0);
    if (!palette.empty())
      png_set_PLTE(png, info, palette.data(), static_cast<int>(palette.size()));
    if (per_metre > 0)
      png_set_pHYs(png, info, per_metre, per_metre, PNG_RESOLUTION_METER);
    std::array<png_bytep, 2> starts{rows.data(), rows.data() + rows.size() / 2};
    png_set_rows(png, info, starts.data());
    png_write_png(png, info, PNG_TRANSFORM_PACKING, nullptr);
    png_destroy_write_struct(&png, &info);
    std::fclose(file);
    return scratch.path("a.png");
  }

  int type = PNG_COLOR_TYPE_GRAY;
  int n_bits = 8;
  std::vector<png_color> palette = {};
  unsigned int per_metre = 0;
};

/// Those of the first pixel of the top row and the last of the bottom row.
std::pair<double, double> first_and_last(const std::string &file, const FileOptions &options = {}) {
  const SamplesRead<2> samples(file, options);
  return {samples.values(0, 0), samples.values(2, 1)};
}

TEST(PngInput, GreyValuesAreKeptAtAnyDepth) {
  const Scratch scratch;
  for (const int n_bits : {1, 2, 4, 8})
    EXPECT_EQ(
        first_and_last(PngFile{PNG_COLOR_TYPE_GRAY, n_bits}.write(scratch, {0, 0, 0, 0, 0, 1})),
        std::pair(0., 1.));
  EXPECT_EQ(first_and_last(PngFile{PNG_COLOR_TYPE_GRAY, 16}.write(
                scratch, {1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 255, 0})),
            std::pair(258., 65280.));
}

TEST(PngInput, APaletteOfColoursHoldsLabelsAndOneOfGreysBrightness) {
  const Scratch scratch;
  const std::vector<png_byte> indices{0, 0, 0, 0, 0, 1};
  const std::string labels =
      PngFile{PNG_COLOR_TYPE_PALETTE, 2, {{0, 0, 0}, {0, 100, 0}}}.write(scratch, indices);
  EXPECT_EQ(first_and_last(labels), std::pair(0., 1.));
  FileOptions level;
  level.level = 30;
  EXPECT_EQ(first_and_last(labels, level), std::pair(0., 59.));
  EXPECT_EQ(first_and_last(
                PngFile{PNG_COLOR_TYPE_PALETTE, 8, {{9, 9, 9}, {4, 4, 4}}}.write(scratch, indices)),
            std::pair(9., 4.));
}

TEST(PngInput, ColourIsBrightnessUnlessAChannelIsChosen) {
  std::vector<png_byte> rows(18, 100);
  rows[15] = 200;
  const Scratch scratch;
  const std::string file = PngFile{PNG_COLOR_TYPE_RGB}.write(scratch, rows);
  EXPECT_EQ(first_and_last(file), std::pair(100., 130.));
  EXPECT_THAT(SamplesRead<2>(file).warnings, Contains(HasSubstr("brightness")));
  EXPECT_EQ(first_and_last(file, with_layer(0)), std::pair(100., 200.));
}

TEST(PngInput, TransparencyShowsAShapeOfOneShadeAndElseIsWhite) {
  const Scratch scratch;
  const auto with_middle = [&](const png_byte shade) {
    return first_and_last(PngFile{PNG_COLOR_TYPE_GRAY_ALPHA}.write(
        scratch, {0, 0, shade, 255, 0, 0, 0, 0, 0, 0, 0, 255}));
  };
  EXPECT_EQ(with_middle(0), std::pair(0., 255.));
  EXPECT_EQ(with_middle(100), std::pair(255., 0.));
}

TEST(PngInput, TheSpacingIsTheBoxsOrTheFilesButNotAScreens) {
  const Scratch scratch;
  const auto samples = [&](const unsigned int per_metre, const std::vector<double> &box) {
    PngFile file;
    file.per_metre = per_metre;
    FileOptions options;
    options.box = box;
    return SamplesRead<2>(file.write(scratch, std::vector<png_byte>(6)), options);
  };
  EXPECT_EQ(samples(2835, {}).steps[1], Point<2>(0, 1)); // 72 to the inch.
  EXPECT_EQ(samples(1000, {}).steps[1], Point<2>(0, 0.001));
  EXPECT_THAT(samples(1000, {}).warnings, Contains(HasSubstr("unit 'm'")));
  const SamplesRead<2> upright = samples(1000, {0, 4, 5, 2});
  EXPECT_EQ(upright.origin, Point<2>(0, 5));
  EXPECT_EQ(upright.steps[0] + upright.steps[1], Point<2>(2, -3));
}

TEST(PngInput, DamageIsRefusedInSilence) {
  const Scratch scratch;
  PngFile().write(scratch, {1, 2, 3, 4, 5, 6});
  std::string bytes = scratch.read("a.png");
  expect_truncation_refused("a.png", bytes);
  bytes[bytes.find("IDAT") + 7] ^= 4;
  EXPECT_EQ(printed_by([&] {
              EXPECT_THAT([&] { read_samples(scratch.write("a.png", bytes)); },
                          refuses_with("damaged"));
            }),
            "");
}

} // namespace
} // namespace ibim::test
