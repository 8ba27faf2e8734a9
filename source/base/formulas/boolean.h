#pragma once

#include <functional>
#include <optional>
#include <vector>

namespace ibim::internal {

/// A Boolean function of some numbered variables, as a tree. By default it is true.
struct Boolean {
  enum class Kind { variable, all_of, any_of, negation };

  /// The value of a variable, if it is known.
  using Knowledge = std::function<std::optional<bool>(unsigned int)>;

  static Boolean constant(const bool value) { return {value ? Kind::all_of : Kind::any_of, 0, {}}; }
  static Boolean variable(const unsigned int number) { return {Kind::variable, number, {}}; }

  /// If it is a constant().
  std::optional<bool> value() const;

  bool holds(const std::vector<bool> &values) const;

  /// With the known variables put in, and the parts that then decide nothing left out.
  Boolean given(const Knowledge &known) const;

  /// With each variable replaced by a function of others.
  Boolean substituted(const std::function<Boolean(unsigned int)> &replacement) const;

  /// Whether they are the same tree.
  bool operator==(const Boolean &other) const {
    return kind == other.kind && number == other.number && parts == other.parts;
  }

  /// Those that appear in it, in rising order.
  std::vector<unsigned int> variables() const;

  /// With each variable k replaced by `numbers[k]`.
  Boolean renumbered(const std::vector<unsigned int> &numbers) const;

  Kind kind = Kind::all_of;
  unsigned int number = 0; ///< Of a variable.
  std::vector<Boolean> parts;
};

Boolean operator&(Boolean a, Boolean b);
Boolean operator|(Boolean a, Boolean b);
Boolean operator!(Boolean a);

} // namespace ibim::internal
