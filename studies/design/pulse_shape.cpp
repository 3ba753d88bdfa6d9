#include "studies/design/pulse_shape.hpp"

#include <algorithm>
#include <cmath>

namespace retinasc {

std::vector<double> peaking_at_one(std::vector<double> pulse) {
  const double extreme = std::ranges::max(pulse, {}, [](double value) { return std::abs(value); });
  for (double& value : pulse) value /= extreme;
  return pulse;
}

FilterDesign::Timing timing_of_pulse(const std::vector<double>& pulse, double rate) {
  const std::vector<double> y = peaking_at_one(pulse);
  const std::ptrdiff_t last = std::ssize(y) - 1;
  const std::ptrdiff_t top = std::ranges::max_element(y) - y.begin();
  const auto half_way = [&](std::ptrdiff_t direction) {
    for (std::ptrdiff_t i = top + direction; i >= 0 && i <= last; i += direction)
      if (y[i] < 0.5)
        return static_cast<double>(i) - static_cast<double>(direction) * (0.5 - y[i]) / (y[i - direction] - y[i]);
    return direction < 0 ? 0.0 : std::nan("");
  };
  // The peak is that of the parabola through the top three samples.
  const double shift = top == 0 || top == last ? 0 : (y[top + 1] - y[top - 1]) / (2 * (2 - y[top - 1] - y[top + 1]));
  return {(static_cast<double>(top) + shift) / rate, (half_way(1) - half_way(-1)) / rate};
}

}  // namespace retinasc
