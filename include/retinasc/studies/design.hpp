#pragma once

#include <retinasc/pipeline/pipeline.hpp>
#include <string>
#include <vector>

namespace retinasc {

/// A photoreceptor in dim light, as far as its optimal filter depends on it.
struct SignalAndNoise {
  std::string unit = "pA";        ///< of its response
  std::vector<double> frequency;  ///< Hz; at least 16, positive and rising
  std::vector<double> signal;     ///< |I0|, the size of the transform of one photon's pulse, in `unit` s
  std::vector<double> noise;      ///< the one-sided power spectrum in darkness, in `unit`^2/Hz
  /// One photon's pulse from the flash on. If empty, it is taken to be the minimum-phase pulse of `signal`.
  std::vector<double> pulse;
  double rate = 0;  ///< of the samples of `pulse`, in Hz
};

/// From trials in which one photon was absorbed, and trials in which none was, in pA. Each trial is sampled at `rate`
/// Hz, and the flash comes `flash_time` seconds after its first sample. Throws InputError.
SignalAndNoise measure_photoreceptor(const std::vector<std::vector<double>>& singles,
                                     const std::vector<std::vector<double>>& failures, double rate, double flash_time);

/// From the output `port` of a noisy pipeline. For each of `trials` seeds it runs twice: the module `flash` gives no
/// photon, and then one at time 0. Throws InputError or RunError.
SignalAndNoise simulate_photoreceptor(const Pipeline& pipeline, const std::string& flash, const std::string& port,
                                      int trials = 100, const Pipeline::Progress& progress = {});

/// The noise that a measurement lacks.
struct DesignOptions {
  double noise_floor = 0;  ///< white, in the unit of `SignalAndNoise::noise`
  double dark_rate = 0;    ///< of spontaneous photon-like events, in 1/s
};

struct FilterDesign {
  /// In seconds. The half-width is the full width at half the peak, or NaN if the pulse does not fall that far.
  struct Timing {
    double time_to_peak = 0;
    double half_width = 0;
  };

  std::string yaml;  ///< a pipeline file with the input `current` and the output `voltage`
  std::string html;  ///< the report
  std::string text;  ///< its main figures, for a terminal
  std::vector<std::string> warnings;
  /// The RMS relative error of the gain, weighted by |I0|^2/S, which is where the signal can be told from the noise.
  double mismatch = 0;
  Timing photoreceptor;
  Timing bipolar;
};

/// The minimum-phase filter of gain |I0|/S (Bialek and Owen 1990), as a few stable sections, scaled to a gain of 1 mV
/// for each `unit` at zero frequency. Throws InputError.
FilterDesign design_filter(const SignalAndNoise& cell, const DesignOptions& options = {});

}  // namespace retinasc
