#pragma once

#include "traces.hpp"

namespace papers {

/// A primate cell of Virtual Retina, and its closed form at low contrast about half of white.
struct LinearGanglion {
  /// The drive for each unit of contrast of a grating, at a frequency in Hz and one in cycles a degree.
  Complex drive(double in_time, double in_space, bool with_surround = true) const {
    const Complex s{0, two_pi * in_time};
    const auto low_pass = [&](double tau) { return 1.0 / (1.0 + s * tau); };
    const auto blur = [&](double sigma) { return std::exp(-std::pow(two_pi * sigma * in_space, 2) / 2); };
    const Complex surround = with_surround ? blur(0.1) * low_pass(0.01) : 0;
    const Complex bipolar = 150.0 / (s + 5.0) * 10.0 * 0.5 * blur(0.03) * low_pass(0.01) * (1.0 - surround);
    return blur(sPool) * lG * (1.0 - wG * low_pass(0.03)) * bipolar;
  }

  std::string name;
  double wG;
  double lG;
  double sPool;
};

inline const LinearGanglion midget{"midget", 0.7, 100, 0};
inline const LinearGanglion parasol{"parasol", 1, 400, 0.1};

/// The amplitude and phase, against a sine, of a trace in the last second of a run. `frequency` must be whole.
inline Complex fundamental(const Recording& recording, std::string_view port, double frequency) {
  const Recording last = excerpt(recording, recording.time.back() - 1, recording.time.back());
  Complex sum = 0;
  for (std::size_t i = 1; i < last.time.size(); ++i)
    sum += last[port][i] * std::polar(1.0, -two_pi * frequency * last.time[i]);
  return Complex{0, 2} * sum / static_cast<double>(last.time.size() - 1);
}

/// Where a curve is highest.
inline double place_of_peak(Samples x, Samples y) { return x[std::ranges::max_element(y) - y.begin()]; }

}  // namespace papers
