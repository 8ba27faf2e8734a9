// For libFuzzer: each parser of ours must take any bytes, or throw an ibim::Error. The first byte
// chooses the parser.
#include <ibim/base/exceptions.h>

#include "base/formula_parser.h"
#include "io/meshes/mesh_formats.h"
#include "io/tables/point_table.h"
#include "io/volumes/volume.h"

namespace {
using namespace ibim::internal;

void parse(const char kind, const std::string &text) {
  if (kind == 'f') {
    ExpressionGraph graph;
    parse_formula(text, {"x", "y", "z"}, graph);
  } else if (kind == 't')
    parse_point_table(text, {});
  else if (kind == 'n') {
    const SampleView view = parse_npy(std::make_shared<std::string>(text)).view;
    std::vector<double> values(view.count());
    view.read(0, values.size(), values.data());
  } else
    (kind == 's' ? parse_stl(text) : kind == 'p' ? parse_ply(text) : parse_obj(text)).triangles();
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char *bytes, const std::size_t size) try {
  if (size > 0)
    parse(bytes[0], {bytes + 1, size - 1});
  return 0;
} catch (const ibim::Error &) {
  return 0;
}
