#pragma once

#include "base/vec3.h"
#include "io/reading.h"
#include "io/tables/table_lines.h"

namespace ibim::internal {

/// Keeps track of a table's lines that may be points and are skipped, or may be none and are taken.
class DoubtfulRows {
public:
  explicit DoubtfulRows(const UsualRow &usual) : usual(usual) {}

  /// The present line is skipped, as a title or a comment.
  void skip(const TableLines &lines);

  /// Whether the present row's name is just "Total", "Mean" or the like, so that it is no point.
  bool leave_out_summary(const TableLines &lines);

  /// The present row is taken as this point.
  void take(const TableLines &lines, const Vec3 &point);

  /// A sentence for each kind of doubt.
  void report(Warnings &warnings) const;

private:
  /// The lines that raise one kind of doubt.
  struct Tally {
    void add(const TableLines &lines);
    void report(const char *doubt, Warnings &warnings) const;

    std::string first;
    std::size_t count = 0;
  };

  const UsualRow &usual;
  Tally skipped;
  Tally left_out;
  Tally taken;

  /// Of the points so far, and the last row if it repeats the sum of those before it.
  Vec3 sum{};
  std::size_t n_points = 0;
  std::optional<TableLines> repeats_sum;
};

} // namespace ibim::internal
