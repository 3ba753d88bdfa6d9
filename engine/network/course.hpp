#pragma once

#include <array>

// A course is a polynomial of the fourth degree, which a signal follows through a stretch of time. Its five terms are
// its values at the start and at the end, and the heights of three bends, which are 0 at both. The bends are integrals
// of Legendre's polynomials, of the second to the fourth degree, each scaled to a height of 1. So their heights fall
// off quickly for a smooth signal, and tell how well it is followed.
namespace retinasc::course {

inline constexpr std::size_t term_count = 5;

template <class Number>
using Terms = std::array<Number, term_count>;

/// Lobatto's points: the shares of the way through a stretch at which a signal is taken.
inline constexpr Terms<double> points{0, 0.17267316464601143, 0.5, 0.82732683535398857, 1};

/// Scales z (1 - z^2) to a height of 1.
inline constexpr double cubic_scale = 2.598076211353316;

/// The value at the share `s` of the way. With z = 2 s - 1, the bends are 1 - z^2 times 1, z and 5 z^2 - 1.
template <class Number, class Share>
Number value(const Terms<Number>& terms, Share s) {
  const auto& [start, end, square, cubic, quartic] = terms;
  const Number constant = 4 * square - 4 * cubic_scale * cubic + 16 * quartic;
  const Number linear = 8 * cubic_scale * cubic - 80 * quartic;
  return start + s * (end - start + (1 - s) * (constant + s * (linear + s * (80 * quartic))));
}

/// The terms of the course that has the values `y` at the points.
template <class Number>
Terms<Number> through(const Terms<Number>& y) {
  const auto off_chord = [&y](std::size_t i) { return y[i] - y[0] - points[i] * (y[4] - y[0]); };
  // At the outer points z^2 is 3 / 7.
  const Number even = 7.0 / 8 * (off_chord(3) + off_chord(1));
  const Number odd = 7.0 / 8 * (off_chord(3) - off_chord(1));
  const Number quartic = 7.0 / 15 * (even - off_chord(2));
  return {y[0], y[4], off_chord(2) + quartic, 1 / (cubic_scale * (2 * points[3] - 1)) * odd, quartic};
}

}  // namespace retinasc::course
