#include <numeric>

#include "testbenches.hpp"
#include "toad_rod.hpp"

namespace papers {
namespace {

constexpr std::size_t segment_size = 512;

/// The two-sided spectrum at one frequency, as the mean over disjoint segments under a Hann window.
double spectrum_at(Samples values, double interval, double frequency) {
  std::vector<Complex> wave;
  for (std::size_t i = 0; i < segment_size; ++i) {
    const auto n = static_cast<double>(i);
    wave.push_back(std::polar(0.5 - 0.5 * std::cos(two_pi * n / segment_size), -two_pi * frequency * interval * n));
  }
  Trace powers;
  for (Samples rest = values; rest.size() >= segment_size; rest = rest.subspan(segment_size))
    powers.push_back(std::norm(std::inner_product(wave.begin(), wave.end(), rest.begin(), Complex{})));
  constexpr double window_power = 3.0 / 8;
  return mean(powers) * interval / (segment_size * window_power);
}

}  // namespace

/// Eq. 8: the spectrum of a rod's simulated dark noise.
Result bialek1990_noise() {
  constexpr int segments = 400;
  constexpr double interval = 0.1;
  const Recording dark = run("bialek1990/eq8_noise", {{"simulation.duration", segments * segment_size * interval},
                                                      {"simulation.tolerance", 1e-5}});
  const Trace frequencies{0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.4};  // at least 2.5 bins apart, so independent
  const Trace measured =
      mapped(frequencies, [&](double frequency) { return spectrum_at(dark["rod.response"], interval, frequency); });
  const Trace exact = mapped(frequencies, [](double frequency) {
    return 0.02 * std::pow(pulse_area, 2) * noise_by_eq8({0, two_pi * frequency});
  });
  Trace ratios;
  for (std::size_t i = 0; i < exact.size(); ++i) ratios.push_back(measured[i] / exact[i]);
  // Each segment's power is exponentially distributed.
  const double error = 1 / std::sqrt(segments);
  const double worst = std::max(highest(ratios) - 1, 1 - lowest(ratios));
  const Figure figure{
      "Eq. 8: a rod's dark noise",
      {"Frequency", "Hz", true},
      {{{"Two-sided spectrum", "pA²/Hz", true},
        {curve("eq. 8", frequencies, exact), curve("simulated", frequencies, measured, Figure::Style::markers)}}}};
  return {.pictures = {{"noise", figure}},
          .claims = {{.text = "Eq. 8 is the spectrum of the simulated noise",
                      .paper = "Sc/Sd = 0.245",
                      .ours = fmt::format("within {} at ten frequencies, each with a standard error of {}",
                                          percent(worst), percent(error)),
                      .agrees = worst < 4 * error,
                      .checks = {at_most("largest relative difference", worst, 4 * error),
                                 consistent("mean ratio", {mean(ratios), error / std::sqrt(ratios.size())}, 1)}}}};
}

}  // namespace papers
