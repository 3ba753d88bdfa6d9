#pragma once

#include <retinasc/studies/design.hpp>

#include "studies/design/gain_fit.hpp"

namespace retinasc {

/// All that a design found.
struct DesignReport {
  SignalAndNoise cell;  ///< with a pulse
  DesignOptions options;
  std::vector<double> total_noise;  ///< S
  WantedGain wanted;
  GainFit fit;
  std::vector<double> bipolar_pulse;  ///< mV, sampled as the cell's pulse is
  FilterDesign::Timing photoreceptor;
  FilterDesign::Timing bipolar;
  std::vector<std::string> warnings;

  std::string yaml() const;
  std::string html() const;
  std::string text() const;
};

}  // namespace retinasc
