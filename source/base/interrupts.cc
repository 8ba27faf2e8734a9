#include "base/interrupts.h"

#include <utility>

namespace ibim::internal {
namespace {

thread_local InterruptWatch *current_watch = nullptr;

} // namespace

InterruptWatch::InterruptWatch(std::function<void()> check)
    : check(std::move(check)), due(std::chrono::steady_clock::now() + interval),
      outer(std::exchange(current_watch, this)) {}

InterruptWatch::~InterruptWatch() {
  current_watch = outer;
}

void InterruptWatch::poll() {
  if (current_watch == nullptr)
    return;
  if (const auto now = std::chrono::steady_clock::now(); now >= current_watch->due) {
    current_watch->due = now + interval;
    current_watch->check();
  }
}

} // namespace ibim::internal
