#include "geometry/region.h"

#include <ibim/base/exceptions.h>

#include "base/append.h"
#include "base/text.h"

#include <numeric>

namespace ibim::internal {
namespace {

Cut cut_of(const std::shared_ptr<const FormulaField> &formula) {
  return [formula](const ClosestPoint *at, const std::size_t n, CutValue *values) {
    Points points{};
    for (std::size_t i = 0; i < n; ++i)
      set_point(points, i, at[i].point);
    Jets jets;
    formula->evaluate(points, n, 0, jets);
    for (std::size_t i = 0; i < n; ++i) {
      if (std::isnan(jets.value()[i]))
        throw InvalidInput(concat("The condition is not defined at ",
                                  point_text(at[i].point, formula->dim),
                                  ". Give one that is defined on the whole shape."));
      values[i] = {jets.value()[i],
                   {{jets.gradient(0)[i], jets.gradient(1)[i], jets.gradient(2)[i]}}};
    }
  };
}

} // namespace

void Region::intersect(const Region &other) {
  std::vector<unsigned int> numbers(other.cuts.size());
  std::iota(numbers.begin(), numbers.end(), cuts.size());
  append(cuts, other.cuts);
  append(formulas, other.formulas);
  set = std::move(set) & other.set.renumbered(numbers);
}

std::optional<SplitFormula> Region::as_formulas() const {
  SplitFormula result{{}, set};
  for (const std::shared_ptr<const FormulaField> &formula : formulas) {
    if (!formula)
      return {};
    result.leaves.push_back({formula});
  }
  return result;
}

Region region_of(Cut cut) {
  return {{std::move(cut)}, {nullptr}, Boolean::variable(0)};
}

Region parse_region(const unsigned int spacedim, const std::string &formula) {
  const SplitFormula split = split_condition(spacedim, formula);
  Region region{{}, {}, split.set};
  for (const SplitFormula::Leaf &leaf : split.leaves) {
    region.cuts.push_back(cut_of(leaf.field));
    region.formulas.push_back(leaf.field);
  }
  return region;
}

} // namespace ibim::internal
