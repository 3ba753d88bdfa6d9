#pragma once

#include <array>

#include "traces.hpp"

// The formulas of Bialek and Owen (1990) as expected values, with alpha at 1 /s and s = iω.

namespace papers {

inline constexpr double paper_noise_ratio = 0.245;
/// Of a pulse that peaks at 1 pA, in pA s.
inline constexpr double pulse_area = 64.0 / 27;

/// Eq. 7, scaled to 1 at zero frequency.
inline Complex pulse_by_eq7(Complex s) { return 24.0 / ((s + 1.0) * (s + 2.0) * (s + 3.0) * (s + 4.0)); }

/// Eq. 8 over Sd.
inline double noise_by_eq8(Complex s, double ratio = paper_noise_ratio) {
  return ratio * std::norm(8.0 / ((s + 2.0) * (s + 4.0))) + std::norm(pulse_by_eq7(s));
}

/// The stable poles of eq. 9, whose denominator is a quadratic in s². If complex, the first is -gamma + i omega0.
inline std::array<Complex, 2> poles_by_eq9(double ratio = paper_noise_ratio) {
  const Complex root = std::sqrt(Complex{16 - 9 / ratio});
  return {-std::sqrt(5.0 - root), -std::sqrt(5.0 + root)};
}

}  // namespace papers
