#include "base/boolean.h"

#include <algorithm>

namespace ibim::internal {
namespace {

void collect_variables(const Boolean &tree, std::vector<unsigned int> &numbers) {
  if (tree.kind == Boolean::Kind::variable)
    numbers.push_back(tree.number);
  for (const Boolean &part : tree.parts)
    collect_variables(part, numbers);
}

/// Adds a part to a conjunction or a disjunction. Returns false if that decides it.
bool join(Boolean &whole, Boolean part) {
  if (part.kind == whole.kind)
    std::move(part.parts.begin(), part.parts.end(), std::back_inserter(whole.parts));
  else if (part.value()) {
    whole = std::move(part);
    return false;
  } else
    whole.parts.push_back(std::move(part));
  return true;
}

Boolean joined(const Boolean::Kind kind, Boolean a, Boolean b) {
  Boolean whole{kind, 0, {}};
  if (join(whole, std::move(a)))
    join(whole, std::move(b));
  return whole.parts.size() == 1 ? std::move(whole.parts[0]) : std::move(whole);
}

} // namespace

Boolean operator&(Boolean a, Boolean b) {
  return joined(Boolean::Kind::all_of, std::move(a), std::move(b));
}

Boolean operator|(Boolean a, Boolean b) {
  return joined(Boolean::Kind::any_of, std::move(a), std::move(b));
}

Boolean operator!(Boolean a) {
  if (const std::optional<bool> value = a.value())
    return Boolean::constant(!*value);
  return {Boolean::Kind::negation, 0, {std::move(a)}};
}

std::optional<bool> Boolean::value() const {
  return kind != Kind::variable && parts.empty() ? std::optional(kind == Kind::all_of)
                                                 : std::nullopt;
}

bool Boolean::holds(const std::vector<bool> &values) const {
  if (kind == Kind::variable)
    return values[number];
  const auto part_holds = [&](const Boolean &part) { return part.holds(values); };
  if (kind == Kind::all_of)
    return std::all_of(parts.begin(), parts.end(), part_holds);
  return std::any_of(parts.begin(), parts.end(), part_holds) == (kind == Kind::any_of);
}

Boolean Boolean::given(const Knowledge &known) const {
  if (kind == Kind::variable) {
    const std::optional<bool> value = known(number);
    return value ? constant(*value) : *this;
  }
  if (kind == Kind::negation)
    return !parts[0].given(known);
  Boolean whole{kind, 0, {}};
  for (const Boolean &part : parts)
    if (!join(whole, part.given(known)))
      break;
  return whole.parts.size() == 1 ? std::move(whole.parts[0]) : std::move(whole);
}

std::vector<unsigned int> Boolean::variables() const {
  std::vector<unsigned int> numbers;
  collect_variables(*this, numbers);
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

Boolean Boolean::renumbered(const std::vector<unsigned int> &numbers) const {
  Boolean result{kind, kind == Kind::variable ? numbers[number] : 0, {}};
  for (const Boolean &part : parts)
    result.parts.push_back(part.renumbered(numbers));
  return result;
}

} // namespace ibim::internal
