#include "base/append.h"
#include "base/text.h"
#include "io/images/stack_description.h"

#include <tiffio.h>

#include <cstring>
#include <tuple>

namespace ibim::internal {
namespace {

/// libtiff, on one file. It prints nothing, and its errors become exceptions.
class TiffFile {
public:
  explicit TiffFile(const std::filesystem::path &file) {
    TIFFOpenOptions *const options = TIFFOpenOptionsAlloc();
    if (options == nullptr)
      throw std::bad_alloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, note, &error);
    TIFFOpenOptionsSetWarningHandlerExtR(options, note, &warning);
    // With "m" it is not mapped into memory.
    handle.reset(TIFFOpenExt(file.c_str(), "rm", options));
    TIFFOpenOptionsFree(options);
    require(handle != nullptr);
  }
  TiffFile(const TiffFile &) = delete;
  TiffFile &operator=(const TiffFile &) = delete;
  ~TiffFile() = default;

  TIFF *get() const { return handle.get(); }

  /// Of the present page.
  template <typename Number>
  Number tag(const std::uint32_t name, Number otherwise = {}) const {
    TIFFGetField(get(), name, &otherwise);
    return otherwise;
  }

  /// Calls `visit()` on each page that is not a smaller copy of another.
  void for_each_page(const std::function<void()> &visit) {
    require(TIFFSetDirectory(get(), 0) != 0);
    for (bool is_last = false; !is_last;) {
      if ((tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
        visit();
      is_last = TIFFLastDirectory(get()) != 0;
      require(is_last || TIFFReadDirectory(get()) != 0);
    }
  }

  /// Decodes a strip or a tile, of so many bytes.
  void read_block(const std::uint32_t number, char *bytes, const tmsize_t size) {
    warning = {};
    error = {};
    const auto read = TIFFIsTiled(get()) != 0 ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
    require(read(get(), number, bytes, size) == size && error[0] == 0);
    // The decoders for JPEG and fax only warn of damage, and make up the rest.
    const std::string text = lower_case(warning.data());
    for (const char *sign : {"premature", "corrupt", "mismatch"})
      if (text.find(sign) != std::string::npos)
        refuse_damaged(warning.data());
  }

private:
  using Message = std::array<char, 200>;

  static int note(TIFF * /*file*/, void *message, const char * /*module*/, const char *format,
                  va_list values) {
    std::vsnprintf(static_cast<Message *>(message)->data(), sizeof(Message), format, values);
    return 1; // The global handlers, which print, are not to be called.
  }

  void require(const bool is_sound) const {
    if (!is_sound)
      refuse_damaged(error[0] != 0 ? error.data() : "libtiff cannot read all of it");
  }

  Message error{};
  Message warning{};
  std::unique_ptr<TIFF, void (*)(TIFF *)> handle{nullptr, TIFFClose};
};

/// What all pages must have in common.
struct PageFormat {
  explicit PageFormat(const TiffFile &file)
      : width(file.tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH)),
        height(file.tag<std::uint32_t>(TIFFTAG_IMAGELENGTH)),
        n_channels(file.tag<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1)),
        n_bits(file.tag<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1)),
        photometric(file.tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)) {
    const auto format = file.tag<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
    type.kind = format == SAMPLEFORMAT_IEEEFP ? 'f' : format == SAMPLEFORMAT_INT ? 'i' : 'u';
    type.width = (n_bits + 7) / 8;
    if (!type.is_known() || format > SAMPLEFORMAT_VOID || (is_packed() && type.kind != 'u') ||
        (is_packed() && n_bits > 16) || file.tag<std::uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1)
      throw InvalidInput(concat("Its samples of ", n_bits,
                                " bits are complex, or laid out in a rare way. Save pages of real "
                                "numbers or integers."));
    if (photometric == PHOTOMETRIC_YCBCR) {
      if (file.tag<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_JPEG)
        throw InvalidInput("Its colours are YCbCr. Save it in grey or RGB.");
      TIFFSetField(file.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
      photometric = PHOTOMETRIC_RGB;
    }
  }

  bool is_packed() const { return n_bits % 8 != 0; }

  auto fields() const { return std::tie(width, height, n_channels, n_bits, type.kind); }

  std::size_t width;
  std::size_t height;
  std::size_t n_channels;
  unsigned int n_bits;
  unsigned int photometric;
  NumberType type;
};

/// Copies `count` samples of a row to places that are `stride` samples apart.
void copy_samples(const PageFormat &format, const char *from, const std::size_t count, char *to,
                  const std::size_t stride) {
  const std::size_t width = format.type.width;
  if (stride == 1 && !format.is_packed()) {
    std::memcpy(to, from, count * width);
    return;
  }
  for (std::size_t i = 0; i < count; ++i, to += stride * width)
    if (!format.is_packed())
      std::memcpy(to, from + i * width, width);
    else if (const std::uint16_t value = unpack_bits(from, i, format.n_bits); width == 1)
      *to = static_cast<char>(value);
    else
      std::memcpy(to, &value, width);
}

/// Row by row, with the channels of a pixel next to each other. A strip is a tile of full width.
void read_page(TiffFile &file, const PageFormat &format, char *pixels) {
  const bool is_tiled = TIFFIsTiled(file.get()) != 0;
  const std::size_t width = is_tiled ? file.tag<std::uint32_t>(TIFFTAG_TILEWIDTH) : format.width;
  const std::size_t height =
      is_tiled
          ? file.tag<std::uint32_t>(TIFFTAG_TILELENGTH)
          : std::min<std::size_t>(file.tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP, -1), format.height);
  if (width == 0 || height == 0)
    refuse_damaged("its strips or tiles are empty");
  const bool is_planar = file.tag<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const std::size_t n_planes = is_planar ? format.n_channels : 1;
  const std::size_t n_together = format.n_channels / n_planes;
  const std::size_t row_bytes = (width * n_together * format.n_bits + 7) / 8;
  const std::shared_ptr<char> block =
      allocate_data(static_cast<double>(row_bytes) * static_cast<double>(height));

  std::uint32_t number = 0;
  for (std::size_t plane = 0; plane < n_planes; ++plane)
    for (std::size_t top = 0; top < format.height; top += height)
      for (std::size_t left = 0; left < format.width; left += width) {
        const std::size_t n_rows = std::min(height, format.height - top);
        file.read_block(number++, block.get(),
                        static_cast<tmsize_t>(row_bytes * (is_tiled ? height : n_rows)));
        for (std::size_t row = 0; row < n_rows; ++row) {
          const std::size_t first = ((top + row) * format.width + left) * format.n_channels + plane;
          copy_samples(format, block.get() + row * row_bytes,
                       std::min(width, format.width - left) * n_together,
                       pixels + first * format.type.width, n_planes);
        }
      }
}

/// The description's sides, or else those by the present page's resolution.
PixelSize tiff_pixel_size(const TiffFile &file, const PixelSize &described) {
  if (described.sides[0] > 0)
    return described;
  const double x = file.tag<float>(TIFFTAG_XRESOLUTION);
  const double y = file.tag<float>(TIFFTAG_YRESOLUTION, static_cast<float>(x));
  const auto unit = file.tag<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
  PixelSize size = !described.unit.empty()      ? from_resolution(x, y, described.unit, 0)
                   : unit == RESUNIT_INCH       ? from_resolution(x, y, "inch", 1)
                   : unit == RESUNIT_CENTIMETER ? from_resolution(x, y, "cm", 2.54)
                                                : from_resolution(x, y, "", x == 72 ? 1 : 0);
  size.sides[2] = described.sides[2];
  return size;
}

/// None if the channels are no grey or colour with or without opacity, but layers to choose from.
std::optional<PixelKind> tiff_pixel_kind(const TiffFile &file, const PageFormat &format) {
  std::uint16_t n_extra = 0;
  const std::uint16_t *extra = nullptr;
  TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &n_extra, &extra);
  const PixelKind kind{format.photometric == PHOTOMETRIC_RGB,
                       n_extra == 1 && extra[0] != EXTRASAMPLE_UNSPECIFIED,
                       format.type.kind == 'f' ? 1 : std::ldexp(1, format.n_bits) - 1};
  return kind.n_channels() == format.n_channels ? std::optional(kind) : std::nullopt;
}

} // namespace

Volume read_tiff(const Reading &reading) {
  TiffFile file(reading.file);
  std::optional<PageFormat> first;
  std::optional<PixelKind> kind;
  const std::string text = file.tag<const char *>(TIFFTAG_IMAGEDESCRIPTION, "");
  std::size_t n_pages = 0;
  file.for_each_page([&] {
    const PageFormat format(file);
    if (n_pages++ == 0) {
      first = format;
      kind = tiff_pixel_kind(file, format);
    } else if (first && format.fields() != first->fields())
      throw InvalidInput(concat("Its page ", n_pages,
                                " has another size or type than the first. "
                                "Save one stack of pages that are alike."));
  });
  if (!first)
    refuse_damaged("it has no page of full size");

  const StackDescription stack(text, n_pages, reading.warnings);
  std::vector<double> lengths{static_cast<double>(first->width),
                              static_cast<double>(first->height)};
  append(lengths, stack.lengths);
  std::optional<Layers> layers = stack.layers;
  if (layers && first->n_channels > 1)
    throw InvalidInput(concat("It has both colours and ", layers->noun,
                              ", which are two dimensions too many. Save one of each."));
  if (layers)
    layers->axis += 2;
  else {
    lengths.insert(lengths.begin(), static_cast<double>(first->n_channels));
    layers = {0, "channels"};
  }

  Volume volume;
  const std::size_t n_bytes = volume.set_size(lengths, layers) * first->type.width;
  const std::shared_ptr<char> pixels = allocate_data(static_cast<double>(n_bytes));
  std::size_t page = 0;
  file.for_each_page([&] {
    if (page == 0)
      place_pixels(volume, tiff_pixel_size(file, stack.pixel), reading);
    if (page == 0 && file.tag<std::uint16_t>(TIFFTAG_ORIENTATION, 1) != ORIENTATION_TOPLEFT)
      reading.warnings.emplace_back("The file asks to be shown turned or mirrored. x and y are the "
                                    "columns and rows as they are stored.");
    read_page(file, PageFormat(file), pixels.get() + page++ * (n_bytes / n_pages));
  });
  volume.set_values(first->type, pixels);
  if (kind)
    merge_channels(volume, *kind, reading);
  return volume;
}

} // namespace ibim::internal
