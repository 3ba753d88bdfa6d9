#pragma once

#include <vector>

#include "engine/ticks.hpp"

namespace retinasc {

/// When a signal is due a new value.
struct Timetable {
  /// Someone may read it at any time, and not only probes.
  bool watched = false;
  /// The periods at which it is sampled: by probes and, in event timing, for those who watch it.
  std::vector<Ticks> sample_periods;
  /// Its stage's own period, where that is not a multiple of the clock's; otherwise 0.
  Ticks own_period = 0;

  /// The first sample after `time`.
  Ticks next_sample(Ticks time) const {
    Ticks next = never;
    for (const Ticks period : sample_periods) next = std::min(next, next_multiple(time, period));
    return next;
  }

  bool operator==(const Timetable&) const = default;
};

}  // namespace retinasc
