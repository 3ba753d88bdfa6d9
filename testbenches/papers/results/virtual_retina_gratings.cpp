#include "testbenches.hpp"
#include "virtual_retina.hpp"

namespace papers {

/// The tuning of a row of cells to gratings that drift at 1 Hz.
Result virtual_retina_gratings() {
  const Trace frequencies{0.125, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 10};
  constexpr double contrast = 1e-5;
  constexpr double pitch = 0.01;
  Figure figure{
      "The drive under drifting gratings", {"Spatial frequency", "1/deg", true}, {{{"Gain for unit contrast", "1/s"}}}};
  Result result;
  for (const LinearGanglion& cell : {midget, parasol}) {
    const Trace gains = mapped(frequencies, [&](double frequency) {
      const Recording recording = run(
          "virtual_retina/grating",
          {{"parameters.cell", cell.name + "_cell"}, {"parameters.wavelength", fmt::format("{} deg", 1 / frequency)}});
      return std::abs(fundamental(recording, "middle.out", 1)) / contrast;
    });
    // Each cell sees the mean of the grating over its own width.
    const Trace expected = mapped(frequencies, [&](double frequency) {
      const double half_turn = two_pi * frequency * pitch / 2;
      return std::abs(cell.drive(1, frequency)) * std::sin(half_turn) / half_turn;
    });
    figure.panels[0].series.push_back(curve(cell.name, frequencies, gains));
    figure.panels[0].series.push_back(
        curve(cell.name + ", closed form", frequencies, expected, Figure::Style::markers));
    const double peak = highest(gains);
    result.claims.push_back({.text = "A " + cell.name + " cell is band-pass for gratings",
                             .paper = "band-pass",
                             .ours = fmt::format("best at {:g} cycles a degree; {} of that at 0.125, and {} at 10",
                                                 place_of_peak(frequencies, gains), percent(gains.front() / peak),
                                                 percent(gains.back() / peak)),
                             .agrees = gains.front() < peak / 2 && gains.back() < peak / 2,
                             .checks = {at_most("gain against the closed form", relative_gap(gains, expected), 1e-3)}});
  }
  result.pictures = {{"gratings", figure}};
  return result;
}

}  // namespace papers
