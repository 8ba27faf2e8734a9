#pragma once

#include <chrono>
#include <functional>

namespace ibim::internal {

/// Lets a host stop the work of this thread. While it lives, the work calls `check` every so often,
/// and ends with whatever that throws.
class InterruptWatch {
public:
  explicit InterruptWatch(std::function<void()> check);
  InterruptWatch(const InterruptWatch &) = delete;
  InterruptWatch &operator=(const InterruptWatch &) = delete;
  ~InterruptWatch();

  /// Short for a person, and long for a check.
  static constexpr std::chrono::milliseconds interval{50};

  /// Calls the check of this thread's watch, if there is one and it is due. That costs a look at
  /// the clock. parallel_for() does it before each range, and other long loops do it themselves.
  static void poll();

private:
  std::function<void()> check;
  std::chrono::steady_clock::time_point due;
  InterruptWatch *outer;
};

} // namespace ibim::internal
