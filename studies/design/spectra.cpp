#include "studies/design/spectra.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace retinasc {
namespace {

using FourierKernel = std::vector<std::complex<double>>;

/// `window` times a complex sine of `cycles` a sample.
FourierKernel fourier_kernel(const std::vector<double>& window, double cycles) {
  FourierKernel kernel(window.size());
  for (std::size_t i = 0; i < kernel.size(); ++i)
    kernel[i] = std::polar(window[i], -2 * std::numbers::pi * cycles * static_cast<double>(i));
  return kernel;
}

std::complex<double> transform_at(const FourierKernel& kernel, const double* samples) {
  return std::inner_product(kernel.begin(), kernel.end(), samples, std::complex<double>{});
}

std::vector<double> hann_window(std::size_t length) {
  std::vector<double> window(length);
  for (std::size_t i = 0; i < length; ++i)
    window[i] = std::pow(std::sin(std::numbers::pi * (static_cast<double>(i) + 0.5) / static_cast<double>(length)), 2);
  return window;
}

/// Welch's estimate, per sample. Segments shorten as the frequency rises, so that there are more to average.
double welch_power(const TrialTraces& trials, double cycles) {
  constexpr double cycles_in_segment = 32;  // The window then raises a spectrum that falls as f^-4 by 0.3 %.
  const std::size_t samples = trials.front().size();
  const auto length = static_cast<std::size_t>(std::min(cycles_in_segment / cycles, static_cast<double>(samples)));
  const std::vector<double> window = hann_window(length);
  const FourierKernel kernel = fourier_kernel(window, cycles);
  double power = 0;
  double segments = 0;
  for (const std::vector<double>& trial : trials)
    for (std::size_t start = 0; start + length <= samples; start += length / 2, ++segments)
      power += std::norm(transform_at(kernel, &trial[start]));
  return power / (segments * std::inner_product(window.begin(), window.end(), window.begin(), 0.0));
}

}  // namespace

std::vector<double> mean_trace(const TrialTraces& trials) {
  std::vector<double> mean(trials.front().size());
  for (const std::vector<double>& trial : trials)
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += trial[i];
  for (double& value : mean) value /= static_cast<double>(trials.size());
  return mean;
}

std::vector<double> amplitude_spectrum(const std::vector<double>& pulse, double rate,
                                       const std::vector<double>& frequencies) {
  // The last tenth fades out: a pulse that is cut off would seem to have a signal at every frequency.
  const std::size_t fading = pulse.size() / 10;
  const std::vector<double> fade = hann_window(2 * fading);
  std::vector<double> window(pulse.size(), 1);
  std::copy_n(fade.begin(), fading, window.rbegin());
  window.front() = 0.5;  // the trapezoidal rule

  std::vector<double> amplitude(frequencies.size());
  for (std::size_t i = 0; i < amplitude.size(); ++i)
    amplitude[i] = std::abs(transform_at(fourier_kernel(window, frequencies[i] / rate), pulse.data())) / rate;
  return amplitude;
}

std::vector<double> power_spectrum(TrialTraces trials, double rate, const std::vector<double>& frequencies) {
  // Measured from one of them, trials that are all alike come to exactly 0, with no rounding to pass for noise.
  const auto subtract = [&trials](const std::vector<double>& trace) {
    for (std::vector<double>& trial : trials)
      std::transform(trial.begin(), trial.end(), trace.begin(), trial.begin(), std::minus{});
  };
  subtract(std::vector<double>{trials.front()});
  subtract(mean_trace(trials));

  const auto count = static_cast<double>(trials.size());
  const double bessel_correction = count / (count - 1);
  std::vector<double> power(frequencies.size());
  for (std::size_t i = 0; i < power.size(); ++i)
    power[i] = 2 * bessel_correction * welch_power(trials, frequencies[i] / rate) / rate;
  return power;
}

}  // namespace retinasc
