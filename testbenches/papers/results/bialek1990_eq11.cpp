#include "testbenches.hpp"
#include "toad_rod.hpp"

namespace papers {

/// Eq. 11: one photon through the rod and the bipolar filter.
Result bialek1990_eq11() {
  const Recording response = run("bialek1990/fig1a_single_photon");
  const double omega0 = poles_by_eq9()[0].imag();
  const double gamma = -poles_by_eq9()[0].real();
  // The filter keeps the pulse's area.
  const double scale = pulse_area * std::pow(std::norm(poles_by_eq9()[0]), 2) / (2 * std::pow(omega0, 3));
  const Trace exact = mapped(response.time, [&](double t) {
    return scale * std::exp(-gamma * t) * (std::sin(omega0 * t) - omega0 * t * std::cos(omega0 * t));
  });
  const Trace& voltage = response["bipolar.voltage"];
  const double error = relative_gap(voltage, exact);
  return {.pictures = {{"eq11", against_time("Eq. 11: the bipolar cell's response to one photon",
                                             {{{"Voltage", "mV"},
                                               {curve("simulated", response.time, voltage),
                                                curve("eq. 11", response.time, exact, Figure::Style::dashed)}}})}},
          .claims = {{.text = "Eq. 11 is the bipolar response to one photon",
                      .paper = "equal",
                      .ours = within(error, 1e-5) + " of the peak",
                      .agrees = error <= 1e-5,
                      .checks = {at_most("difference from eq. 11", error, 1e-5)}}}};
}

}  // namespace papers
