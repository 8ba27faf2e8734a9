#include "base/text.h"
#include "io/files.h"
#include "io/images/raster.h"

#include <png.h>

#include <cstring>

namespace ibim::internal {
namespace {

/// libpng, on bytes in memory. It prints nothing, and its errors become exceptions.
class PngDecoder {
public:
  explicit PngDecoder(const std::string_view bytes)
      : png(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, ignore)),
        info(png_create_info_struct(png)), rest(bytes) {
    if (info == nullptr) {
      png_destroy_read_struct(&png, nullptr, nullptr);
      throw std::bad_alloc();
    }
    png_set_read_fn(png, this, supply);
  }
  PngDecoder(const PngDecoder &) = delete;
  PngDecoder &operator=(const PngDecoder &) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }

  /// libpng leaves `calls` by a long jump, so they must hold nothing that has a destructor.
  template <typename Calls>
  void run(const Calls &calls) {
    if (setjmp(png_jmpbuf(png)) != 0)
      refuse_damaged(cause.data());
    calls();
  }

  png_structp png;
  png_infop info;

private:
  static void fail(png_structp png, const char *message) {
    auto &cause = static_cast<PngDecoder *>(png_get_error_ptr(png))->cause;
    std::strncpy(cause.data(), message, cause.size() - 1);
    png_longjmp(png, 1);
  }

  static void ignore(png_structp /*png*/, const char * /*message*/) {}

  static void supply(png_structp png, png_bytep to, const std::size_t count) {
    std::string_view &rest = static_cast<PngDecoder *>(png_get_io_ptr(png))->rest;
    if (count > rest.size())
      png_error(png, "it ends too soon");
    std::memcpy(to, rest.data(), count);
    rest.remove_prefix(count);
  }

  std::string_view rest;
  std::array<char, 200> cause{};
};

/// A segmentation keeps its labels as the indices of a palette of colours. A level means how the
/// picture looks, and so does a palette of greys, whose order is a matter of compression.
bool keeps_indices(const PngDecoder &decoder, const FileOptions &options) {
  png_colorp palette = nullptr;
  int n_colors = 0;
  if (png_get_color_type(decoder.png, decoder.info) != PNG_COLOR_TYPE_PALETTE ||
      png_get_PLTE(decoder.png, decoder.info, &palette, &n_colors) == 0)
    return false;
  return !options.level && !options.mask_above && !options.layer &&
         std::any_of(palette, palette + n_colors, [](const png_color &color) {
           return color.red != color.green || color.green != color.blue;
         });
}

PixelSize png_pixel_size(const PngDecoder &decoder) {
  int unit = 0;
  if (double x = 0, y = 0; png_get_sCAL(decoder.png, decoder.info, &unit, &x, &y) != 0)
    return {{{x, y, 0}}, unit == PNG_SCALE_METER ? "m" : "rad"};
  png_uint_32 x = 0;
  png_uint_32 y = 0;
  if (png_get_pHYs(decoder.png, decoder.info, &x, &y, &unit) == 0 || y == 0)
    return {};
  // Without a unit they give only the pixel's shape.
  return unit == PNG_RESOLUTION_METER ? from_resolution(x, y, "m", 0.0254)
                                      : PixelSize{{{1, static_cast<double>(x) / y, 0}}, ""};
}

} // namespace

Volume read_png(const Reading &reading) {
  const std::string bytes = read_bytes(reading.file);
  PngDecoder decoder(bytes);
  png_structp png = decoder.png;
  png_infop info = decoder.info;
  decoder.run([&] { png_read_info(png, info); });
  const bool is_indexed = keeps_indices(decoder, reading.options);
  const bool is_plain_grey = png_get_color_type(png, info) == PNG_COLOR_TYPE_GRAY &&
                             png_get_valid(png, info, PNG_INFO_tRNS) == 0;
  int n_passes = 1;
  decoder.run([&] {
    // The one keeps the values of fewer than eight bits, and the other looks them up or scales
    // them.
    is_indexed || is_plain_grey ? png_set_packing(png) : png_set_expand(png);
    n_passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });

  const std::size_t n_channels = png_get_channels(png, info);
  const std::size_t height = png_get_image_height(png, info);
  const NumberType type{'u', png_get_bit_depth(png, info) / 8U, true};
  Volume volume;
  const std::size_t count = volume.set_size({static_cast<double>(n_channels),
                                             static_cast<double>(png_get_image_width(png, info)),
                                             static_cast<double>(height)},
                                            Layers{0, "channels"});
  const std::shared_ptr<char> pixels = allocate_data(static_cast<double>(count * type.width));
  decoder.run([&] {
    const std::size_t row_bytes = png_get_rowbytes(png, info);
    for (int pass = 0; pass < n_passes; ++pass)
      for (std::size_t row = 0; row < height; ++row)
        png_read_row(png, reinterpret_cast<png_bytep>(pixels.get() + row * row_bytes), nullptr);
    png_read_end(png, nullptr);
  });
  volume.set_values(type, pixels);
  merge_channels(volume, {n_channels > 2, n_channels % 2 == 0, type.width == 1 ? 255. : 65535.},
                 reading);
  place_pixels(volume, png_pixel_size(decoder), reading);
  return volume;
}

} // namespace ibim::internal
