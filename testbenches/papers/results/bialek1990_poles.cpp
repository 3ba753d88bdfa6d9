#include "testbenches.hpp"
#include "toad_rod.hpp"

namespace papers {

/// Eq. 10's poles, read off a simulated response, and its gain against eq. 9's.
Result bialek1990_poles() {
  const auto pipeline = load("bialek1990/fig1a_single_photon");
  // By eq. 11 the response crosses zero where tan x = x, and peaks where its logarithmic slope vanishes.
  const Recording response = excerpt(pipeline.run(), 0.01, 8);
  const double omega0 = 4.4934095 / crossing_time(response.time, response["bipolar.voltage"], 0);
  const double x = omega0 * Pulse{response.time, response["bipolar.voltage"]}.peak_time;
  const double gamma = omega0 * x * std::sin(x) / (std::sin(x) - x * std::cos(x));

  const auto filter = bode(pipeline, "bipolar.current", "bipolar.voltage", retinasc::log_spaced(0.01, 10, 40));
  const Trace ideal = mapped(filter.frequency, [](double frequency) {
    const Complex s{0, two_pi * frequency};
    return std::abs(pulse_by_eq7(s)) * noise_by_eq8(0) / noise_by_eq8(s);
  });
  const double error = largest_gap(filter.gain, ideal);
  const Figure figure{"Eqs. 9 and 10: the bipolar filter",
                      {"Frequency", "Hz", true},
                      {{{"Gain", "mV/pA"},
                        {curve("bipolar_filter", filter.frequency, filter.gain),
                         curve("eq. 9", filter.frequency, ideal, Figure::Style::markers)}},
                       {{"Phase", "deg"}, {curve("", filter.frequency, filter.phase)}}}};
  return {.pictures = {{"filter", figure}},
          .claims = {{.text = "Eq. 10: the poles ω0 and γ",
                      .paper = "0.938 α and 2.425 α",
                      .ours = fmt::format("{:.4f} α and {:.3f} α", omega0, gamma),
                      .agrees = std::abs(omega0 - 0.938) < 1e-3 && std::abs(gamma - 2.425) < 1e-3,
                      .checks = {near("ω0", omega0, poles_by_eq9()[0].imag(), 1e-4),
                                 near("γ", gamma, -poles_by_eq9()[0].real(), 1e-4)}},
                     {.text = "Eq. 10 has the gain of the ideal filter, eq. 9",
                      .paper = "equal",
                      .ours = within(error, 1e-9),
                      .agrees = error <= 1e-9,
                      .checks = {at_most("difference in gain", error, 1e-9)}}}};
}

}  // namespace papers
