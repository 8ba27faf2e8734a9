#include <ibim/base/exceptions.h>

#include "base/text.h"
#include "io/files.h"
#include "io/volumes/vtk_image.h"
#include "io/words.h"

#include <vtkDataArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkLogger.h>
#include <vtkNew.h>
#include <vtkStringOutputWindow.h>
#include <vtkStructuredPoints.h>
#include <vtkStructuredPointsReader.h>

#include <mutex>

namespace ibim::internal {
namespace {

/// This reader tells of a short file only in VTK's global log, which is ours while this lives.
class CapturedLog {
public:
  CapturedLog() {
    vtkOutputWindow::SetInstance(window);
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkObject::GlobalWarningDisplayOn();
  }
  CapturedLog(const CapturedLog &) = delete;
  CapturedLog &operator=(const CapturedLog &) = delete;
  ~CapturedLog() {
    vtkObject::SetGlobalWarningDisplay(was_on);
    vtkLogger::SetStderrVerbosity(verbosity);
    vtkOutputWindow::SetInstance(hosts_window);
  }

  bool has_error() const {
    const std::string text = window->GetOutput();
    return text.find("ERROR") != std::string::npos || text.find("Error") != std::string::npos;
  }

private:
  static inline std::mutex mutex;
  const std::lock_guard<std::mutex> lock{mutex};
  const vtkSmartPointer<vtkOutputWindow> hosts_window = vtkOutputWindow::GetInstance();
  const vtkLogger::Verbosity verbosity = vtkLogger::GetCurrentVerbosityCutoff();
  const int was_on = vtkObject::GetGlobalWarningDisplay();
  const vtkNew<vtkStringOutputWindow> window;
};

/// The reader sets memory aside for as many values as the header declares.
void check_header(const std::string &text) {
  Words lines(text);
  lines.rest_of_line();
  lines.rest_of_line(); // The title may say anything.
  const std::string head = lower_case(lines.rest.substr(0, 2048));
  const std::size_t kind = head.find("dataset ");
  if (kind != std::string::npos && head.find("structured_points", kind) == std::string::npos)
    throw InvalidInput("Its data set is not STRUCTURED_POINTS. Resample it to an image, or save a "
                       "surface as .ply or .stl.");
  std::istringstream words(head.substr(std::min(head.find("dimensions ", kind), head.size())));
  words.imbue(std::locale::classic());
  std::string key;
  Vec3 size{};
  if (words >> key >> size[0] >> size[1] >> size[2]) {
    const std::size_t count = Volume().set_size({size[0], size[1], size[2]});
    require_sample_count(static_cast<double>(count), sizeof(double));
    // At the least there is a bit for each cell.
    if (count / 64 > text.size())
      refuse_damaged_image();
  }
}

} // namespace

Volume read_legacy_vtk(const std::filesystem::path &file, const std::string &array) {
  const std::string text = read_text(file);
  check_header(text);
  if (text.size() >> 31 != 0)
    throw InvalidInput("It is larger than 2 GiB, the limit for this format. Save it as .vti.");
  const CapturedLog log;
  const vtkNew<vtkStructuredPointsReader> reader;
  reader->SetBinaryInputString(text.data(), static_cast<int>(text.size()));
  reader->ReadFromInputStringOn();
  reader->ReadAllScalarsOn();
  reader->ReadAllColorScalarsOn();
  reader->ReadAllFieldsOn();
  reader->Update();
  if (log.has_error() || reader->GetErrorCode() != 0)
    refuse_damaged_image();

  std::vector<Declared> arrays;
  for (const bool is_on_cells : {false, true}) {
    vtkDataSetAttributes &data = *reader->GetOutput()->GetAttributes(
        is_on_cells ? vtkDataObject::CELL : vtkDataObject::POINT);
    for (int i = 0; i < data.GetNumberOfArrays(); ++i)
      if (vtkDataArray *const values = data.GetArray(i);
          values != nullptr && values->GetName() != nullptr)
        arrays.push_back({values->GetName(), is_on_cells, false, values->GetNumberOfComponents()});
  }
  if (arrays.empty())
    refuse_damaged_image();
  return to_volume(*reader->GetOutput(), choose(arrays, array));
}

} // namespace ibim::internal
