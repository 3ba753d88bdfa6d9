#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

constexpr int chain_loops = 6;

/// Loop `index`'s part of eq. 4's impulse response, by Bateman's solution for a decay chain.
double loop_response(int index, double time) {
  const auto rate = [](int i) { return std::pow(0.1, i + 1); };
  double sum = 0;
  for (int j = 0; j <= index; ++j) {
    double term = std::exp(-rate(j) * time) / rate(index);
    for (int k = 0; k <= index; ++k) term *= rate(k) / (k == j ? 1 : rate(k) - rate(j));
    sum += term;
  }
  return std::pow(0.1, index / 2.0) * sum;
}

Claim half_order_claim(const retinasc::Pipeline& pipeline) {
  const auto band =
      bode(pipeline, "integral.in", "integral.out", retinasc::log_spaced(1e-5 / two_pi, 1e-2 / two_pi, 31));
  const Trace exact = mapped(band.frequency, [](double frequency) {
    Complex inflow = 1;
    Complex sum = 0;
    for (int i = 0; i < chain_loops; ++i) {
      const Complex held = inflow / Complex{std::pow(0.1, i + 1), two_pi * frequency};
      sum += std::pow(0.1, i / 2.0) * held;
      inflow = std::pow(0.1, i + 1) * held;
    }
    return std::arg(sum) * 360 / two_pi;
  });
  const double slope = 20 * std::log10(band.gain.back() / band.gain.front()) / 3;
  return {.text = "Section 3.1: eq. 4 has the slope and phase of order 0.5",
          .paper = "-10 dB a decade, -45°",
          .ours = fmt::format("{:.1f} dB a decade, {:.0f}° to {:.0f}°", slope, highest(band.phase), lowest(band.phase)),
          .agrees = std::abs(slope + 10) < 1 && std::abs(mean(band.phase) + 45) < 4.5,
          .checks = {at_most("phase against eq. 4's transfer function", largest_gap(band.phase, exact), 1e-6),
                     near("slope", slope, -10.3, 0.1)}};
}

}  // namespace

/// Fig. 2: a chain of leaky loops approximates t^-0.5.
Result martinecz_fig2() {
  const auto pipeline = load("martinecz/fig2_fractional_integral", {{"simulation.duration", 1e5}});
  const Recording response = pipeline.run();
  const double interval = response.time[1];
  const Trace time =
      mapped(retinasc::log_spaced(10, 1e5, 81), [&](double t) { return interval * std::round(t / interval); });
  const Trace ours = mapped(time, [&](double t) { return response["integral.out"].at(std::lround(t / interval)); });
  const double slope = std::log(ours.back() / ours.front()) / std::log(time.back() / time.front());

  const double middle = ours[40] * std::sqrt(time[40]);
  Figure::Panel panel{{"Impulse response", "", true},
                      {curve("sum of the loops", time, ours),
                       curve("t^-0.5, scaled", time, mapped(time, [&](double t) { return middle / std::sqrt(t); }),
                             Figure::Style::dashed)}};
  Trace exact(time.size());
  for (int i = 0; i < chain_loops; ++i) {
    const Trace part = mapped(time, [&](double t) { return loop_response(i, t); });
    std::transform(part.begin(), part.end(), exact.begin(), exact.begin(), std::plus{});
    const Trace visible = mapped(part, [](double value) { return value > 1e-3 ? value : NAN; });
    if (highest(part) > 2e-3) panel.series.push_back({fmt::format("loop {}", i), time, visible});
  }
  return {.pictures = {{"fig2", Figure{"Fig. 2: a fractional integral of order 0.5", {"Time", "s", true}, {panel}}}},
          .claims = {{.text = "Fig. 2: the impulse response of eq. 4 is a power of time",
                      .paper = "exponent -0.5",
                      .ours = fmt::format("{:.2f} over four decades", slope),
                      .agrees = std::abs(slope + 0.5) < 0.05,
                      .checks = {at_most("difference from the closed form", relative_gap(ours, exact), 1e-6)}},
                     half_order_claim(pipeline)}};
}

}  // namespace papers
