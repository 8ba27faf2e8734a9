// libnifti makes sense of the header, once that is known to be sound: it prints if one is not, and
// fills a short file with zeros.

#include "base/text.h"
#include "io/files.h"
#include "io/volumes/payload.h"
#include "io/volumes/volume_formats.h"

#include <nifti2_io.h>

#include <cstring>

namespace ibim::internal {
namespace {

using Image = std::shared_ptr<nifti_image>;

char kind_of(const int code) {
  const auto is_in = [&](const std::initializer_list<int> codes) {
    return std::count(codes.begin(), codes.end(), code) > 0;
  };
  return is_in({DT_FLOAT32, DT_FLOAT64})                      ? 'f'
         : is_in({DT_INT8, DT_INT16, DT_INT32, DT_INT64})     ? 'i'
         : is_in({DT_UINT8, DT_UINT16, DT_UINT32, DT_UINT64}) ? 'u'
                                                              : 0;
}

template <typename Header>
Image convert(const char *bytes, const bool is_swapped,
              nifti_image *(*to_image)(Header, const char *), Volume &volume, std::size_t &count) {
  Header header;
  std::memcpy(&header, bytes, sizeof header);
  if (is_swapped)
    swap_nifti_header(&header, std::is_same_v<Header, nifti_1_header> ? 1 : 2);
  if (header.magic[0] != 'n' || header.magic[1] != '+' || header.dim[0] < 1 || header.dim[0] > 7 ||
      !(header.vox_offset >= 0 && header.vox_offset < 1e9))
    throw InvalidInput(
        "Its header is damaged, or its data are in another file. Save it as one .nii file.");
  // The fourth axis is for time, and the fifth for the components of a vector.
  const bool has_vectors = header.dim[0] >= 5 && header.dim[4] == 1;
  count = volume.set_size({header.dim + 1, header.dim + 1 + header.dim[0]},
                          has_vectors ? Layers{4, "channels"} : Layers{3, "times or layers"});
  if (kind_of(header.datatype) == 0)
    throw InvalidInput("Its samples are complex, colours or bits. Save real numbers or integers.");
  return {to_image(header, nullptr), nifti_image_free};
}

/// Whether all the scaled values are whole numbers, but for the rounding of the stored ones and of
/// the slope and the intercept, which are floats. Writers stretch labels over the type's range.
bool hides_labels(const SampleView &view, const std::size_t count, const nifti_image &image) {
  constexpr double float_rounding = 4 * std::numeric_limits<float>::epsilon();
  // With a greater slope every number would be within half a step of a whole one.
  const double slope = std::abs(image.scl_slope);
  const double half_step = kind_of(image.datatype) != 'f' && slope <= 0.5 ? slope / 2 : 0;
  std::vector<double> row(view.size[0]);
  for (std::size_t first = 0; first < count; first += row.size()) {
    view.read(first, row.size(), row.data());
    for (const double value : row)
      if (std::abs(value - std::round(value)) >
          half_step + float_rounding * (std::abs(value) + 2 * std::abs(image.scl_inter)))
        return false;
  }
  return true;
}

void scale(SampleView &view, const std::size_t count, const nifti_image &image) {
  const auto apply = [&](const auto &function) {
    view.read = [read = view.read, function](const std::size_t first, const std::size_t n,
                                             double *values) {
      read(first, n, values);
      std::transform(values, values + n, values, function);
    };
  };
  const double slope = image.scl_slope;
  const double intercept = image.scl_inter;
  if (slope == 0 || (slope == 1 && intercept == 0))
    return;
  apply([=](const double value) { return slope * value + intercept; });
  if (hides_labels(view, count, image))
    apply([](const double value) { return std::round(value) + 0.; }); // That makes -0 into 0.
}

} // namespace

Volume read_nifti(const Reading &reading) {
  const std::filesystem::path &file = reading.file;
  const bool is_compressed = open_input(file).peek() == 0x1f;
  const auto start = [&](const std::size_t n_bytes) {
    return read_payload(file, {0, n_bytes, is_compressed, 0, false});
  };
  // The header starts with its own size, which shows its version and its byte order.
  NumberType type{'i', 4, false};
  const std::shared_ptr<const char> first = start(4);
  type.is_big_endian = type.decode(first.get()) != sizeof(nifti_1_header) &&
                       type.decode(first.get()) != sizeof(nifti_2_header);
  const double size = type.decode(first.get());
  const bool is_swapped = type.is_big_endian != NumberType().is_big_endian;

  Volume volume;
  std::size_t count = 0;
  const Image image =
      size == sizeof(nifti_1_header)   ? convert(start(sizeof(nifti_1_header)).get(), is_swapped,
                                                 nifti_convert_n1hdr2nim, volume, count)
      : size == sizeof(nifti_2_header) ? convert(start(sizeof(nifti_2_header)).get(), is_swapped,
                                                 nifti_convert_n2hdr2nim, volume, count)
                                       : nullptr;
  if (!image)
    throw InvalidInput("It does not start as a NIfTI file does. Write it again.");
  const nifti_dmat44 &matrix = image->sform_code > 0 ? image->sto_xyz : image->qto_xyz;
  for (unsigned int row = 0; row < 3; ++row) {
    volume.view.origin[row] = matrix.m[row][3];
    for (unsigned int axis = 0; axis < 3; ++axis)
      volume.view.steps[axis][row] = matrix.m[row][axis];
  }

  type = {kind_of(image->datatype), static_cast<std::size_t>(image->nbyper), type.is_big_endian};
  // Four bytes after the header say if it has extensions, even where the offset leaves them out.
  const auto offset =
      std::max<std::size_t>(image->iname_offset, static_cast<std::size_t>(size) + 4);
  volume.set_values(type, read_payload(file, {is_compressed ? 0 : offset, count * type.width,
                                              is_compressed, is_compressed ? offset : 0}));
  scale(volume.view, count, *image);
  return volume;
}

} // namespace ibim::internal
