#include "io/sample_files.h"

#include <tiffio.h>

namespace ibim::test {
namespace {

/// Pages of 24 x 20 pixels.
struct TiffStack {
  /// @param bytes Of all pages, row by row.
  std::string write(const Scratch &scratch, std::string bytes) const {
    const std::size_t row_bytes = 24 * n_bits / 8;
    TIFF *const file = TIFFOpen(scratch.path("a.tif").c_str(), is_tiled ? "wb" : "wl");
    for (std::size_t first = 0; first < bytes.size(); first += 20 * row_bytes) {
      describe(file);
      for (unsigned int row = 0; row < 20 && !is_tiled; ++row)
        TIFFWriteScanline(file, &bytes[first + row * row_bytes], row);
      for (unsigned int tile = 0; tile < 4 && is_tiled; ++tile) {
        const std::size_t width = 2 * n_bits;
        std::string block;
        for (std::size_t row = tile / 2 * std::size_t{16}; block.size() < 16 * width; ++row)
          block +=
              (bytes.substr(first + row % 20 * row_bytes, row_bytes) + std::string(width, '\0'))
                  .substr(tile % 2 * width, width);
        TIFFWriteEncodedTile(file, tile, block.data(), static_cast<tmsize_t>(block.size()));
      }
      TIFFWriteDirectory(file);
    }
    TIFFClose(file);
    return scratch.path("a.tif");
  }

  void describe(TIFF *file) const {
    TIFFSetField(file, TIFFTAG_IMAGEWIDTH, 24);
    TIFFSetField(file, TIFFTAG_IMAGELENGTH, 20);
    TIFFSetField(file, TIFFTAG_BITSPERSAMPLE, static_cast<int>(n_bits));
    TIFFSetField(file, TIFFTAG_SAMPLEFORMAT, format);
    TIFFSetField(file, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
    TIFFSetField(file, TIFFTAG_COMPRESSION, compression);
    TIFFSetField(file, TIFFTAG_IMAGEDESCRIPTION, description.c_str());
    TIFFSetField(file, TIFFTAG_XRESOLUTION, resolution);
    TIFFSetField(file, TIFFTAG_YRESOLUTION, resolution);
    TIFFSetField(file, is_tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, 16);
    if (is_tiled)
      TIFFSetField(file, TIFFTAG_TILEWIDTH, 16);
  }

  std::size_t n_bits = 16;
  int format = SAMPLEFORMAT_UINT;
  int compression = COMPRESSION_NONE;
  bool is_tiled = false;
  std::string description = "a stack";
  double resolution = 72;
};

constexpr std::size_t page_size = std::size_t{24} * 20;

TEST(Tiff, StripsAndTilesOfAnyTypeGiveColumnsRowsAndPages) {
  const Scratch scratch;
  const auto value = [&](TiffStack stack, const std::size_t n_bits, const int format,
                         const std::string &bytes) {
    stack.n_bits = n_bits;
    stack.format = format;
    return SamplesRead<3>(stack.write(scratch, bytes)).values(23, 17, 1);
  };
  const std::size_t place = page_size + std::size_t{17} * 24 + 23;
  std::string bits(2 * page_size / 8, '\0');
  bits[place / 8] = 1;
  TiffStack stack;
  for (const int compression : {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_ADOBE_DEFLATE})
    for (const bool is_tiled : {false, true}) {
      stack.compression = compression;
      stack.is_tiled = is_tiled;
      EXPECT_EQ(value(stack, 1, SAMPLEFORMAT_UINT, bits), 1);
      EXPECT_EQ(value(stack, 8, SAMPLEFORMAT_INT, std::string(2 * page_size, '\xfe')), -2);
      EXPECT_EQ(value(stack, 16, SAMPLEFORMAT_UINT, counting<std::uint16_t>(2 * page_size)), place);
      EXPECT_EQ(value(stack, 32, SAMPLEFORMAT_INT, counting<std::int32_t>(2 * page_size)), place);
      EXPECT_EQ(value(stack, 32, SAMPLEFORMAT_IEEEFP, counting<float>(2 * page_size)), place);
    }
}

/// Six pages that count their pixels.
std::string described_stack(const Scratch &scratch, const std::string &description,
                            const double resolution = 72) {
  TiffStack stack;
  stack.description = description;
  stack.resolution = resolution;
  return stack.write(scratch, counting<std::uint16_t>(6 * page_size));
}

TEST(Tiff, TheSpacingIsThatOfItsDescriptionOrItsResolution) {
  const Scratch scratch;
  const auto spacing = [&](const std::string &description, const double resolution) {
    const SamplesRead<3> samples(described_stack(scratch, description, resolution));
    return samples.steps[0] + samples.steps[1] + samples.steps[2];
  };
  EXPECT_EQ(spacing("a stack", 72), Point<3>(1, 1, 1));
  EXPECT_EQ(spacing("a stack", 8), Point<3>(0.125, 0.125, 0.125));
  EXPECT_EQ(spacing("ImageJ=1.54\nimages=6\nslices=6\nunit=micron\nspacing=3\n", 4),
            Point<3>(0.25, 0.25, 3));
  EXPECT_EQ(spacing(R"(<OME><Pixels DimensionOrder="XYZCT" SizeZ="6" PhysicalSizeX="2" )"
                    R"(PhysicalSizeY="3" PhysicalSizeZ="0.5" PhysicalSizeZUnit="mm">)",
                    72),
            Point<3>(2, 3, 500));
}

TEST(Tiff, ChannelsAndTimesAreNoSlices) {
  const Scratch scratch;
  for (const std::string description :
       {"ImageJ=1.54\nimages=6\nchannels=2\nslices=3\n",
        "ImageJ=1.54\nimages=6\nframes=2\nslices=3\n",
        R"(<OME><Pixels DimensionOrder="XYCZT" SizeC="2" SizeZ="3">)",
        R"({"axes": "ZCYX", "shape": [3, 2, 20, 24]})"}) {
    const std::string file = described_stack(scratch, description);
    const SamplesRead<3> samples(file, with_layer(1));
    const bool is_in_time = description.find("frames") != std::string::npos;
    EXPECT_EQ(samples.values(0, 0, 0), (is_in_time ? 3 : 1) * page_size) << description;
    EXPECT_EQ(samples.values(0, 0, 2), 5 * page_size) << description;
    EXPECT_THAT([&] { read_samples(file); }, refuses_with("--layer"));
  }
  EXPECT_THAT([&] { read_samples(described_stack(scratch, R"({"shape": [3, 2, 20, 24]})")); },
              refuses_with("too many dimensions"));
}

TEST(Tiff, DamageIsRefusedInSilence) {
  const Scratch scratch;
  EXPECT_THAT([&] { read_samples(described_stack(scratch, "ImageJ=1.54\nimages=9\n")); },
              refuses_with("truncated"));
  TiffStack stack;
  stack.compression = COMPRESSION_ADOBE_DEFLATE;
  stack.write(scratch, counting<std::uint16_t>(5 * page_size));
  std::string bytes = scratch.read("a.tif");
  expect_truncation_refused("a.tif", bytes);
  bytes[100] ^= 4;
  EXPECT_EQ(printed_by([&] {
              EXPECT_THAT([&] { read_samples(scratch.write("a.tif", bytes)); },
                          refuses_with("damaged"));
            }),
            "");
}

} // namespace
} // namespace ibim::test
