#pragma once

#include <vector>

namespace retinasc {

/// Traces of one length, one for each trial.
using TrialTraces = std::vector<std::vector<double>>;

std::vector<double> mean_trace(const TrialTraces& trials);

/// The size of the Fourier transform of a pulse sampled at `rate`, at each frequency. Both are in Hz.
std::vector<double> amplitude_spectrum(const std::vector<double>& pulse, double rate,
                                       const std::vector<double>& frequencies);

/// The one-sided power spectrum of two or more trials about their mean trace.
std::vector<double> power_spectrum(TrialTraces trials, double rate, const std::vector<double>& frequencies);

}  // namespace retinasc
