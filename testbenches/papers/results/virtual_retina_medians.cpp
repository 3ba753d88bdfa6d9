#include "testbenches.hpp"
#include "virtual_retina.hpp"

namespace papers {
namespace {

/// The medians of Benardete and Kaplan (1997, 1999), as VisualNeuroscience-UH/macaqueretina tabulates them.
struct MeasuredCell {
  /// In spikes/s for unit contrast. The delay has no part in it.
  double gain(double frequency) const {
    const Complex s{0, two_pi * frequency};
    return std::abs(A * (1.0 - HS / (1.0 + s * TS)) * std::pow(1.0 + s * (NL_TL / NL), -NL));
  }

  std::string polarity;
  const LinearGanglion& model;
  double A;
  double NL_TL;
  double NL;
  double HS;
  double TS;
};

/// How the rate of integrate_and_fire rises with a steady drive, at rest.
double spikes_for_drive() {
  const double interval = 0.003 - std::log(1 - 50.0 / 80) / 50;
  return 1 / (80 * (80 - 50) * interval * interval);
}

}  // namespace

/// The centres of our cells at low contrast, beside measured ones. A surround that takes years to come leaves the
/// centre.
Result virtual_retina_medians() {
  const std::vector<MeasuredCell> cells{{"ON", parasol, 499.77, 40.33e-3, 30, 1.0, 37.34e-3},
                                        {"OFF", parasol, 517.4, 43.39e-3, 22, 0.97, 57.62e-3},
                                        {"ON", midget, 67.59, 48.15e-3, 38, 0.69, 29.36e-3},
                                        {"OFF", midget, 52.95, 50.38e-3, 27, 0.75, 35.68e-3}};
  const Trace frequencies = retinasc::log_spaced(0.1, 64, 281);
  Figure figure{"Our cells at low contrast, and the medians of macaque cells", {"Frequency", "Hz", true}};
  Result result;
  for (const MeasuredCell& cell : cells) {
    const bool is_on = cell.polarity == "ON";
    const auto pipeline = load("virtual_retina/flicker", {{"parameters.cell", cell.model.name + "_cell"},
                                                          {"parameters.contrast", 0},
                                                          {"cell.sign", is_on ? 1.0 : -1.0},
                                                          {"cell.tS", "1e8 s"}});
    const Trace drive =
        mapped(bode(pipeline, "light.out", "cell.drive", frequencies).gain, [](double gain) { return 127.5 * gain; });
    const Trace closed_form =
        mapped(frequencies, [&](double frequency) { return std::abs(cell.model.drive(frequency, 0, false)); });
    const Trace ours = divided(drive, 1 / spikes_for_drive());
    const Trace measured = mapped(frequencies, [&](double frequency) { return cell.gain(frequency); });
    if (is_on)
      figure.panels.push_back(
          {{cell.model.name + " gain", "1/s", true}, {curve("ours, ON or OFF", frequencies, ours)}});
    figure.panels.back().series.push_back(
        curve("measured " + cell.polarity, frequencies, measured, Figure::Style::dashed));

    const auto summary = [&](const Trace& gains) {
      const double peak = place_of_peak(frequencies, gains);
      return fmt::format("{:.0f} spikes/s at {}", highest(gains),
                         peak == frequencies[0] ? "the lowest frequencies" : fmt::format("{:.0f} Hz", peak));
    };
    const auto is_near = [](double a, double b) { return a < 2 * b && b < 2 * a; };
    result.claims.push_back(
        {.text = "The peak gain of an " + cell.polarity + ' ' + cell.model.name +
                 " cell for unit contrast, within a factor of 2 of the measured median",
         .paper = summary(measured),
         .ours = summary(ours),
         .agrees = is_near(highest(ours), highest(measured)) &&
                   is_near(place_of_peak(frequencies, ours), place_of_peak(frequencies, measured)),
         .checks = {at_most("gain of the drive against the closed form", relative_gap(drive, closed_form), 1e-6)}});
  }
  result.pictures = {{"medians", figure}};
  return result;
}

}  // namespace papers
