#include "base/text.h"
#include "io/to_number.h"
#include "io/volumes/nrrd_header.h"
#include "io/volumes/payload.h"
#include "io/volumes/volume_formats.h"

#include <teem/nrrd.h>

#include <clocale>
#include <mutex>
#include <utility>

namespace ibim::internal {
namespace {

/// A spacing that a header gives twice has been rounded to no fewer than four digits.
constexpr double spacing_rounding = 1e-3;

struct Loaded {
  std::shared_ptr<Nrrd> nrrd{nrrdNew(), nrrdNuke};
  std::shared_ptr<NrrdIoState> state{nrrdIoStateNew(), nrrdIoStateNix};
  /// If only the header was read and the data are in one file: where they start.
  std::optional<std::size_t> offset;
};

/// Teem's list of errors is global, and so is the level at which it prints. It reads numbers by the
/// thread's locale. Returns the first cause of a failure.
std::optional<std::string> call_teem(Loaded &loaded, std::FILE *stream) {
  static std::mutex mutex;
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  const std::lock_guard lock(mutex);
  const int verbosity = std::exchange(nrrdStateVerboseIO, 0);
  const locale_t hosts = uselocale(plain);
  const int status = nrrdRead(loaded.nrrd.get(), stream, loaded.state.get());
  uselocale(hosts);
  nrrdStateVerboseIO = verbosity;
  if (status == 0)
    return {};
  // The last line is the first cause.
  const std::shared_ptr<char> log(biffGetDone(NRRD), std::free);
  std::string cause = log.get();
  cause = cause.substr(0, cause.find_last_not_of('\n') + 1);
  cause = cause.substr(cause.rfind('\n') + 1);
  return cause.substr(std::min(cause.find(": ") + 2, cause.size()), 200);
}

/// From the bytes of a file in this folder.
Loaded load(std::string bytes, const std::filesystem::path &folder, const bool with_data) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE *)> stream(
      fmemopen(bytes.data(), bytes.size(), "rb"), std::fclose);
  if (!stream)
    throw std::bad_alloc();
  Loaded loaded;
  NrrdIoState *const state = loaded.state.get();
  state->skipData = state->keepNrrdDataFileOpen = with_data ? AIR_FALSE : AIR_TRUE;
  state->path = airStrdup(folder.empty() ? "." : folder.c_str());
  if (const std::optional<std::string> cause = call_teem(loaded, stream.get()))
    throw InvalidInput("It is truncated or damaged (" + *cause +
                       "). Write or copy it again, with its data file if it has one.");
  if (!with_data && state->dataFile != nullptr) {
    loaded.offset = std::ftell(state->dataFile);
    if (state->dataFile != stream.get())
      airFclose(state->dataFile);
    state->dataFile = nullptr;
  }
  return loaded;
}

/// Without a direction in space, from a spacing and either end, or from both ends. Returns whether
/// it has a spacing.
bool place_axis(const NrrdAxisInfo &axis, double &first, double &step) {
  const auto n = static_cast<double>(axis.size);
  const double range = axis.max - axis.min;
  // The ends are those of the cells around the samples, unless the header says or shows otherwise.
  const bool is_on_nodes =
      axis.center == nrrdCenterNode ||
      (axis.center == nrrdCenterUnknown && std::abs(range / axis.spacing - (n - 1)) < 0.5);
  const double n_steps = is_on_nodes ? n - 1 : n;
  const double spacing = std::isnan(axis.spacing) ? range / n_steps : axis.spacing;
  step = std::isfinite(spacing) ? spacing : 1;
  const double start = std::isnan(axis.min) ? axis.max - n_steps * step : axis.min;
  first = std::isnan(start) ? 0 : start + (is_on_nodes ? 0 : step / 2);
  return std::isfinite(spacing);
}

/// What the samples along an axis are, if they are not places.
const char *layer_noun(const Nrrd &nrrd, const NrrdAxisInfo &axis, const bool has_directions) {
  if (axis.kind == nrrdKindTime || (nrrd.spaceDim > 3 && std::abs(axis.spaceDirection[3]) > 0))
    return "times";
  if (has_directions ? !std::isnan(axis.spaceDirection[0]) : axis.kind < nrrdKindTime)
    return nullptr;
  return axis.kind > nrrdKindList ? "channels" : "layers";
}

/// Axis `k` of the volume. `spacing` is one that is given besides its direction.
void place_in_space(const Nrrd &nrrd, const NrrdAxisInfo &axis, const double spacing,
                    const std::size_t k, Volume &volume) {
  Vec3 &step = volume.view.steps[k];
  if (nrrd.spaceDim == 0 || std::isnan(axis.spaceDirection[0])) {
    volume.has_coordinates |= place_axis(axis, volume.view.origin[k], step[k]);
    return;
  }
  step = {};
  std::copy_n(axis.spaceDirection, std::min(nrrd.spaceDim, 3U), step.begin());
  volume.has_coordinates = true;
  if (std::abs(norm(step) / std::abs(spacing) - 1) > spacing_rounding)
    throw InvalidInput(concat("An axis has a spacing of ", spacing, ", and a direction of length ",
                              norm(step), ". Remove 'spacings' or 'space directions'."));
}

/// Returns the number of values.
std::size_t describe(const Nrrd &nrrd, const NrrdHeader &header, Volume &volume) {
  const bool has_directions =
      nrrd.spaceDim > 0 && std::any_of(nrrd.axis, nrrd.axis + nrrd.dim, [](const auto &axis) {
        return !std::isnan(axis.spaceDirection[0]);
      });
  const auto n_in_space = std::count_if(nrrd.axis, nrrd.axis + nrrd.dim, [&](const auto &axis) {
    return layer_noun(nrrd, axis, has_directions) == nullptr;
  });
  volume.has_coordinates = false;
  std::vector<double> lengths;
  std::optional<Layers> layers;
  Words spacings(header.spare_spacings);
  for (std::size_t i = 0, k = 0; i < nrrd.dim; ++i) {
    const NrrdAxisInfo &axis = nrrd.axis[i];
    const double spacing = to_number(spacings.next()).value_or(not_a_number);
    const char *const noun = layer_noun(nrrd, axis, has_directions);
    // An axis of one sample places a slice in space, unless there are too many.
    if (axis.size == 1 && (noun != nullptr || n_in_space > 3))
      continue;
    if (noun != nullptr && layers)
      throw InvalidInput(concat("It has both ", layers->noun, " and ", noun,
                                ", which are two dimensions too many. Save one of each."));
    if (noun != nullptr)
      layers = {lengths.size(), noun};
    else if (k < 3)
      place_in_space(nrrd, axis, spacing, k++, volume);
    lengths.push_back(static_cast<double>(axis.size));
  }
  if (nrrd.spaceDim > 0 && !std::isnan(nrrd.spaceOrigin[0])) {
    std::copy_n(nrrd.spaceOrigin, std::min(nrrd.spaceDim, 3U), volume.view.origin.begin());
    volume.has_coordinates = true;
  }
  return volume.set_size(lengths, layers);
}

} // namespace

Volume read_nrrd(const Reading &reading) {
  TextHeader lines(reading.file);
  const NrrdHeader header(lines);
  const std::filesystem::path folder = reading.file.parent_path();
  const auto with_attached = [&] {
    return header.has_data_file ? header.text : lines.read_rest().insert(0, header.text);
  };
  const auto [nrrd, state, offset] =
      load(header.has_skips ? with_attached() : header.text, folder, false);
  Volume volume;
  const std::size_t count = describe(*nrrd, header, volume);
  NumberType type{nrrdTypeIsIntegral[nrrd->type] == 0   ? 'f'
                  : nrrdTypeIsUnsigned[nrrd->type] != 0 ? 'u'
                                                        : 'i',
                  nrrdTypeSize[nrrd->type]};
  if (!type.is_known())
    throw InvalidInput("Its samples are blocks. Save real numbers or integers.");
  require_sample_count(static_cast<double>(count), type.width);

  // Teem would stop short of a checksum, and take the memory before it sees that a file is short.
  const bool is_gzip = state->encoding == nrrdEncodingGzip;
  if (offset && state->dataFNFormat == nullptr &&
      (is_gzip ? state->byteSkip >= 0 : state->encoding == nrrdEncodingRaw)) {
    const std::size_t start =
        header.has_data_file ? *offset : *offset - header.text.size() + lines.data_offset();
    type.is_big_endian = state->endian == airEndianBig;
    volume.set_values(type,
                      read_payload(header.has_data_file ? folder / state->dataFN[0] : reading.file,
                                   {start, count * type.width, is_gzip,
                                    is_gzip ? static_cast<std::size_t>(state->byteSkip) : 0}));
    return volume;
  }
  const std::shared_ptr<Nrrd> whole = load(with_attached(), folder, true).nrrd;
  volume.set_values(type, {whole, static_cast<const char *>(whole->data)});
  return volume;
}

} // namespace ibim::internal
