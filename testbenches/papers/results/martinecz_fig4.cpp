#include "testbenches.hpp"
#include "two_loops.hpp"

namespace papers {
namespace {

/// The last frame as the sum of the responses to all earlier frames of light. The first of those is dark.
Trace superposed(const Recording& recording, const LoopOutput& output) {
  const std::vector<retinasc::Frame>& light = recording.frames("scene.out");
  Trace sum(light.front().values().size());
  for (std::size_t age = 0; age + 1 < light.size(); ++age) {
    const double weight = output.frame_response(recording.time[1], age);
    for (std::size_t cell = 0; cell < sum.size(); ++cell) sum[cell] += weight * light[light.size() - 2 - age][cell];
  }
  return sum;
}

/// What is left on the spot's path 15 cells, or 0.25 s, behind its centre, as a share of the brightest cell.
double trail_share(const retinasc::Frame& frame) { return frame.at(6, 40) / highest(frame.values()); }

}  // namespace

/// Fig. 4: a fractional integral keeps a moving object distinct, and adds a trail.
Result martinecz_fig4() {
  const Recording recording = run("martinecz/fig4_trail");
  std::vector<Check> checks;
  Trace trails;
  for (const LoopOutput& output : loop_outputs) {
    const retinasc::Frame& last = recording.frames(output.channel).back();
    checks.push_back(at_most(fmt::format("{} against the closed form", output.channel),
                             relative_gap(last.values(), superposed(recording, output)), 1e-4));
    trails.push_back(trail_share(last));
  }
  return {.pictures = {{"fig4", loops_sheet("Fig. 4: a spot that moves to the right", recording)}},
          .claims = {{.text = "Fig. 4: a moving object leaves a faint trail",
                      .paper = "between those of the two loops",
                      .ours = fmt::format("{} of the peak after 0.25 s; fast loop {}, slow loop {}", percent(trails[2]),
                                          percent(std::abs(trails[0])), percent(trails[1])),
                      .agrees = trails[0] < trails[2] && trails[2] < trails[1],
                      .checks = checks}}};
}

}  // namespace papers
