#include "testbenches.hpp"
#include "virtual_retina.hpp"

namespace papers {

/// Contrast gain control in a parasol cell, by the fundamental of its drive in full-field flicker.
/// The expected values at high contrast are from testbenches/references/virtual_retina.py.
Result virtual_retina_contrast() {
  const Trace frequencies{1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45};
  constexpr std::size_t at_8_hz = 5;
  Figure figure{"A parasol cell's drive in full-field flicker",
                {"Frequency", "Hz", true},
                {{{"Gain", "1/s", true}}, {{"Phase", "deg"}}}};
  std::vector<Trace> gains;
  std::vector<Trace> phases;
  for (const double contrast : {1e-5, 0.1, 0.3, 1.0}) {
    Trace& gain = gains.emplace_back();
    Trace& phase = phases.emplace_back();
    for (const double frequency : frequencies) {
      const Recording recording =
          run("virtual_retina/flicker", {{"parameters.contrast", contrast}, {"parameters.frequency", frequency}});
      const Complex response = fundamental(recording, "cell.drive", frequency) / contrast;
      gain.push_back(std::abs(response));
      phase.push_back(std::arg(response) * 360 / two_pi);
    }
    const std::string name = fmt::format("{:g} %", 100 * contrast);
    figure.panels[0].series.push_back(curve(name, frequencies, gain));
    figure.panels[1].series.push_back(curve(name, frequencies, phase));
  }

  const Trace linear = mapped(frequencies, [](double frequency) { return std::abs(parasol.drive(frequency, 0)); });
  const double advance = phases.back()[at_8_hz] - phases.front()[at_8_hz];
  const double left = gains.back()[at_8_hz] / gains.front()[at_8_hz];
  const double low_peak = place_of_peak(frequencies, gains.front());
  const double high_peak = place_of_peak(frequencies, gains.back());
  return {.pictures = {{"contrast", figure}},
          .claims = {
              {.text = "Gain control makes a parasol cell quicker at high contrast",
               .paper = "an earlier phase, and a peak at a higher frequency",
               .ours = fmt::format("at full contrast, {:.0f} ms earlier at 8 Hz; the peak moves from {:g} to {:g} Hz",
                                   advance / 360 / 8 * 1e3, low_peak, high_peak),
               .agrees = advance > 0 && high_peak > low_peak,
               .checks = {at_most("gain at low contrast against the closed form", relative_gap(gains.front(), linear),
                                  1e-3),
                          near("advance of the phase in degrees", advance, 71.74, 0.1)}},
              {.text = "It also lowers the gain",
               .paper = "lower",
               .ours = "at full contrast and 8 Hz, to " + percent(left) + ", with the rectifier's share",
               .agrees = left < 1,
               .checks = {near("share of the gain that is left", left, 0.1590, 0.001)}}}};
}

}  // namespace papers
