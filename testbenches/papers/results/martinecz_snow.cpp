#include "testbenches.hpp"
#include "two_loops.hpp"

namespace papers {
namespace {

/// In seconds: five time constants of the slow loop.
constexpr double snow_settling = 2;

/// The variance of an output over that of the flakes. Cells are independent, so they make the batches.
Estimate variance_passed(const Recording& recording, const LoopOutput& output) {
  constexpr double mean_light = 1000 * 0.05;
  constexpr double light_variance = 1000 * 1000 * 0.05 * 0.95;
  const auto settled =
      std::span{recording.frames(output.channel)}.subspan(std::lround(snow_settling / recording.time[1]));
  Trace squares(settled.front().values().size());
  for (const retinasc::Frame& frame : settled)
    for (std::size_t cell = 0; cell < squares.size(); ++cell) squares[cell] += std::pow(frame[cell] - mean_light, 2);
  const Trace shares = divided(squares, light_variance * static_cast<double>(settled.size()));
  return by_batches(shares.size(),
                    [&](std::size_t first, std::size_t count) { return mean(Samples{shares}.subspan(first, count)); });
}

/// Frames are independent, so the squares of their responses add.
double exact_variance_passed(const LoopOutput& output, double dwell) {
  double sum = 0;
  for (std::size_t age = 0; age < 1000; ++age) sum += std::pow(output.frame_response(dwell, age), 2);
  return sum;
}

Recording run_snow(double dwell) {
  return run("martinecz/snow", {{"parameters.dwell", dwell},
                                {"simulation.sample", dwell},
                                {"simulation.duration", snow_settling + 100 * dwell}});
}

Claim snow_claim(const Recording& recording) {
  const double dwell = recording.time[1];
  std::vector<Check> checks;
  Trace passed;
  for (const LoopOutput& output : loop_outputs) {
    const Estimate variance = variance_passed(recording, output);
    checks.push_back(consistent(fmt::format("variance that {} passes", output.channel), variance,
                                exact_variance_passed(output, dwell)));
    passed.push_back(std::sqrt(variance.value));
  }
  return {.text = fmt::format("Section 3.2: snow whose flakes stay {:.0f} ms is subdued, but still seen", 1000 * dwell),
          .paper = "a first-order filter may erase it or leave it alone",
          .ours = fmt::format("{} of its SD passes; fast loop {}, slow loop {}", percent(passed[2]), percent(passed[0]),
                              percent(passed[1])),
          .agrees = passed[1] < passed[2] && passed[2] < passed[0],
          .checks = checks};
}

}  // namespace

/// Section 3.2: a fractional integral suppresses noise more gently than a slow loop, and more widely than a fast one.
Result martinecz_snow() {
  const Recording quick = run_snow(0.01);
  return {.pictures = {{"snow", loops_sheet("Section 3.2: flakes that stay 10 ms", quick)}},
          .claims = {snow_claim(quick), snow_claim(run_snow(0.1))}};
}

}  // namespace papers
