// For libFuzzer: each parser must take any bytes, or throw an ibim::Error. The first line is the
// ending of a file that the rest is written to, or "formula".
#include "base/formulas/formula_parser.h"
#include "io/content.h"
#include "io/molecules/parse_pqr.h"
#include "scratch.h"

namespace {
using namespace ibim::internal;

/// Little, so that a small input cannot ask for a long run.
constexpr std::size_t max_memory = 1 << 22;

void parse(const std::string &kind, const std::string &text) {
  if (kind == "formula") {
    ExpressionGraph graph;
    parse_formula(text, {"x", "y", "z"}, graph);
    return;
  }
  if (kind.size() > 6 || kind.find_first_not_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos)
    return;
  const DataLimit limit(max_memory);
  Warnings warnings;
  if (kind == "pqr") {
    parse_pqr(text, warnings);
    return;
  }
  const ibim::test::Scratch scratch;
  // The length decides if a file of cells is asked for a field, and one of samples for a layer.
  ibim::FileOptions options;
  if (text.size() % 2 == 0) {
    options.level = 0;
    options.layer = 0;
  }
  const std::filesystem::path file = scratch.write("a." + kind, text);
  Content content = read_content({file, options, warnings});

  if (const Volume *const volume = std::get_if<Volume>(&content)) {
    std::vector<double> values(volume->view.count());
    volume->view.read(0, values.size(), values.data());
  } else if (RawMesh *const mesh = std::get_if<RawMesh>(&content); mesh && mesh->has_faces())
    mesh->triangulate();
  else if (CellMesh *const cells = std::get_if<CellMesh>(&content))
    cells->join_points();
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *bytes, const std::size_t size) try {
  const std::string input(bytes, size);
  if (const std::size_t end = input.find('\n'); end != std::string::npos)
    parse(input.substr(0, end), input.substr(end + 1));
  return 0;
} catch (const ibim::Error &) {
  return 0;
}

/// Teem keeps a few hundred bytes when it refuses a header.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" const char *__lsan_default_suppressions() {
  return "leak:libteem";
}
