#include <array>
#include <utility>

#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

constexpr int patch_width = 12;
constexpr int patches_width = 4 * patch_width;
constexpr double patch_white = 1e6;
constexpr std::array<std::array<bool, 3>, 4> patch_is_bright{
    {{true, false, false}, {false, true, false}, {false, false, true}, {true, true, false}}};

/// The coloured patches under a Gaussian of 2 cells. The outer ones are wider than its reach, so they just continue.
double shared_light(int x, int channel) {
  double sum = 0;
  for (int offset = -patch_width; offset <= patch_width; ++offset) {
    const int patch = std::clamp(x + offset, 0, patches_width - 1) / patch_width;
    sum += std::exp(-offset * offset / 8.0) * (patch_is_bright.at(patch).at(channel) ? patch_white : 1e5);
  }
  return sum / (2 * std::sqrt(two_pi));
}

/// The share of pigment that is ready after `time` in steady light.
double ready_after(double ready, double light, double time) {
  const double rate = light / 1e7 + 1.0 / 30;
  return std::lerp(1 / (30 * rate), ready, std::exp(-rate * time));
}

/// The light that is caught in every cell, after 30 s of the colours and then `time` of white.
Trace exact_afterimage(std::size_t cells, double time) {
  Trace caught;
  for (int cell = 0; std::cmp_less(cell, cells); ++cell) {
    const double adapted = ready_after(1, shared_light(cell / 3 % patches_width, cell % 3), 30);
    caught.push_back(patch_white * ready_after(adapted, patch_white, time));
  }
  return caught;
}

/// In the middle of the red patch.
double red_over_green(const retinasc::Frame& frame) { return frame.at(6, 5, 0) / frame.at(6, 5, 1); }

}  // namespace

/// Section 3.8: the shared retinoid cycle turns colours grey, and leaves their negative on white.
Result martinecz_afterimage() {
  const Recording recording = run("martinecz/afterimage");
  const auto at = [&](double time) { return recording.frames("caught.out").at(std::lround(time / recording.time[1])); };
  const auto still = [&](const char* caption, double time) {
    return Sheet::Still{caption, at(time), highest(at(time).values())};
  };
  const double fresh = red_over_green(at(0));
  const double faded = red_over_green(at(29.5));
  const double exact_faded = 10 * ready_after(1, shared_light(5, 0), 29.5) / ready_after(1, shared_light(5, 1), 29.5);
  const retinasc::Frame negative = at(31);
  const Sheet sheet{"Section 3.8: the light that cones catch, each frame scaled to its brightest",
                    {still("Colours, at first", 0), still("After 29.5 s", 29.5), still("Then white, after 1 s", 31),
                     still("After 15 s", 45)}};
  return {
      .pictures = {{"afterimage", sheet}},
      .claims = {
          {.text = "Section 3.8: a steady colour fades towards grey",
           .paper = "no number given",
           .ours = fmt::format("red over green falls from {:.0f} to {:.1f} in 30 s", fresh, faded),
           .agrees = faded < fresh && faded > 1,
           .checks = {near("red over green", faded, exact_faded, 1e-3)}},
          {.text = "Section 3.8: it leaves a negative afterimage",
           .paper = "no number given",
           .ours = fmt::format("after 1 s of white, red over green is {:.2f} there", red_over_green(negative)),
           .agrees = red_over_green(negative) < 1,
           .checks = {at_most("every cell against the closed form",
                              relative_gap(negative.values(), exact_afterimage(negative.values().size(), 1)), 1e-4)}}}};
}

}  // namespace papers
