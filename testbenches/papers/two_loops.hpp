#pragma once

#include <array>

#include "traces.hpp"

// The outputs of configs/martinecz/two_loops.yaml, with their closed forms.

namespace papers {

inline double fast_loop_step(double time) { return -std::expm1(-60 * time); }

inline double slow_loop_step(double time) { return -std::expm1(-2.5 * time); }

/// Eq. 4, in which the fast loop feeds the slow one.
inline double both_loops_step(double time) {
  const double chained = (60 * slow_loop_step(time) - 2.5 * fast_loop_step(time)) / (60 - 2.5);
  const double weight = std::pow(60 / 2.5, 0.2);
  return (fast_loop_step(time) + weight * chained) / (1 + weight);
}

struct LoopOutput {
  const char* channel;
  const char* name;
  double (*step_response)(double time);

  /// What is left of a frame that lasted `length` seconds, `age` frames after its end.
  double frame_response(double length, std::size_t age) const {
    const double since_end = length * static_cast<double>(age);
    return step_response(since_end + length) - step_response(since_end);
  }
};

inline constexpr std::array<LoopOutput, 3> loop_outputs{{{"loops.fast", "Fast loop", fast_loop_step},
                                                         {"loops.slow", "Slow loop", slow_loop_step},
                                                         {"loops.both", "Weighted sum", both_loops_step}}};

/// The scene and each output at the end of a run, each with its own brightest cell as white.
inline Sheet loops_sheet(std::string title, const Recording& recording) {
  Sheet sheet{.title = std::move(title)};
  const auto add = [&](const char* name, const retinasc::Frame& frame) {
    const double white = highest(frame.values());
    sheet.stills.push_back({fmt::format("{} (white is {:.0f} R*/s)", name, white), frame, white});
  };
  // The last frame has only just begun, so the loops show the one before.
  add("Light", recording.frames("scene.out").at(recording.time.size() - 2));
  for (const LoopOutput& output : loop_outputs) add(output.name, recording.frames(output.channel).back());
  return sheet;
}

}  // namespace papers
