#pragma once

#include <filesystem>
#include <optional>
#include <retinasc/studies/design.hpp>

#include "studies/design/spectra.hpp"

namespace retinasc {

/// The trials of a table, in pA: one a row, or one a column if the table gives the times of its rows. These must then
/// agree with `rate`, in Hz. `decimal` is as for TableFile. Throws InputError.
TrialTraces read_trials(const std::filesystem::path& path, std::optional<double> rate = {},
                        std::optional<char> decimal = {});

/// A table whose columns are the frequency, |I0| and the noise. Throws InputError.
SignalAndNoise read_spectra(const std::filesystem::path& path, std::optional<char> decimal = {});

}  // namespace retinasc
