#pragma once

#include <filesystem>
#include <retinasc/studies/design.hpp>

#include "studies/design/spectra.hpp"

namespace retinasc {

/// A table with one trial a row, in pA. Throws InputError.
TrialTraces read_trials(const std::filesystem::path& path);

/// A table whose columns are the frequency, |I0| and the noise. Throws InputError.
SignalAndNoise read_spectra(const std::filesystem::path& path);

}  // namespace retinasc
