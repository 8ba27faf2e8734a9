#include "base/formulas/boolean.h"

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

template <typename Replacement>
Boolean with_replacements(const Boolean &tree, const Replacement &replacement) {
  if (tree.kind == Boolean::Kind::variable)
    return replacement(tree.number);
  if (tree.kind == Boolean::Kind::negation)
    return !with_replacements(tree.parts[0], replacement);
  Boolean whole{tree.kind, 0, {}};
  for (const Boolean &part : tree.parts)
    if (!join(whole, with_replacements(part, replacement)))
      break;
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
  return with_replacements(*this, [&](const unsigned int k) {
    const std::optional<bool> value = known(k);
    return value ? constant(*value) : variable(k);
  });
}

Boolean Boolean::substituted(const std::function<Boolean(unsigned int)> &replacement) const {
  return with_replacements(*this, replacement);
}

std::vector<unsigned int> Boolean::variables() const {
  std::vector<unsigned int> numbers;
  collect_variables(*this, numbers);
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

Boolean Boolean::renumbered(const std::vector<unsigned int> &numbers) const {
  return with_replacements(*this, [&](const unsigned int k) { return variable(numbers[k]); });
}

} // namespace ibim::internal
