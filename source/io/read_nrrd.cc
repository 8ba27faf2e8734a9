#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/volume.h"

#include <teem/nrrd.h>

#include <mutex>
#include <utility>

namespace ibim::internal {
namespace {

std::shared_ptr<Nrrd> load(const std::filesystem::path &file, const bool with_data) {
  // Teem's list of errors is global, and so is the level at which it prints.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  std::shared_ptr<Nrrd> nrrd(nrrdNew(), nrrdNuke);
  const std::shared_ptr<NrrdIoState> state(nrrdIoStateNew(), nrrdIoStateNix);
  state->skipData = with_data ? AIR_FALSE : AIR_TRUE;
  const int verbosity = std::exchange(nrrdStateVerboseIO, 0);
  const int status = nrrdLoad(nrrd.get(), file.c_str(), state.get());
  nrrdStateVerboseIO = verbosity;
  if (status != 0) {
    // The last line is the first cause.
    const std::shared_ptr<char> log(biffGetDone(NRRD), std::free);
    std::string cause = log.get();
    cause = cause.substr(0, cause.find_last_not_of('\n') + 1);
    cause = cause.substr(cause.rfind('\n') + 1);
    cause = cause.substr(std::min(cause.find(": ") + 2, cause.size()), 200);
    throw InvalidInput("It is truncated or damaged (" + cause +
                       "). Write or copy it again, with its data file if it has one.");
  }
  if (state->format != nrrdFormatNRRD)
    throw InvalidInput("It does not start as an NRRD file does. Write it again.");
  return nrrd;
}

/// Without directions in space, from a spacing or a range along one axis. Returns whether it has
/// one.
bool place_axis(const NrrdAxisInfo &axis, double &first, double &step) {
  const bool is_on_cells = axis.center != nrrdCenterNode;
  const double spacing =
      std::isnan(axis.spacing)
          ? (axis.max - axis.min) / static_cast<double>(axis.size - (is_on_cells ? 0 : 1))
          : axis.spacing;
  step = std::isfinite(spacing) ? spacing : 1;
  first = std::isnan(axis.min) ? 0 : axis.min + (is_on_cells ? step / 2 : 0);
  return std::isfinite(spacing);
}

/// Returns the number of samples.
std::size_t describe(const Nrrd &nrrd, Volume &volume) {
  std::vector<const NrrdAxisInfo *> axes;
  std::vector<double> lengths;
  // Axes of one sample are dropped only if there are too many, since they place a slice in space.
  for (unsigned int k = 0; k < nrrd.dim; ++k)
    if (const NrrdAxisInfo &axis = nrrd.axis[k]; nrrd.dim <= 3 || axis.size > 1) {
      axes.push_back(&axis);
      lengths.push_back(static_cast<double>(axis.size));
    }
  const std::size_t count = volume.set_size(lengths);
  volume.has_coordinates = nrrd.spaceDim > 0;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    const NrrdAxisInfo &axis = *axes[k];
    if (axis.size > 1 &&
        (nrrd.spaceDim > 0 ? std::isnan(axis.spaceDirection[0]) : axis.kind > nrrdKindTime))
      throw InvalidInput(
          concat("It has ", axis.size,
                 " values for each sample, which is one dimension too many. Save one of them."));
    if (nrrd.spaceDim == 0)
      volume.has_coordinates |= place_axis(axis, volume.view.origin[k], volume.view.steps[k][k]);
    for (unsigned int i = 0; i < std::min(nrrd.spaceDim, 3U); ++i) {
      volume.view.steps[k][i] = axis.spaceDirection[i];
      volume.view.origin[i] = std::isnan(nrrd.spaceOrigin[i]) ? 0 : nrrd.spaceOrigin[i];
    }
    if (nrrd.spaceDim == 2)
      volume.view.steps[k][2] = 0;
  }
  return count;
}

} // namespace

Volume read_nrrd(const std::filesystem::path &file) {
  const std::shared_ptr<Nrrd> header = load(file, false);
  Volume volume;
  const std::size_t count = describe(*header, volume);
  const NumberType type{nrrdTypeIsIntegral[header->type] == 0   ? 'f'
                        : nrrdTypeIsUnsigned[header->type] != 0 ? 'u'
                                                                : 'i',
                        nrrdTypeSize[header->type]};
  if (!type.is_known())
    throw InvalidInput("Its samples are blocks. Save real numbers or integers.");
  require_sample_count(static_cast<double>(count), type.width);

  const std::shared_ptr<Nrrd> nrrd = load(file, true);
  volume.set_values(type, {nrrd, static_cast<const char *>(nrrd->data)});
  return volume;
}

} // namespace ibim::internal
