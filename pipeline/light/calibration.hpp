#pragma once

#include "pipeline/light/light_settings.hpp"

// From measured light to photoisomerisations; docs/light.md gives the formulas. Each function throws InputError, and
// leaves its assumptions and warnings in the settings.

namespace retinasc {

/// The R*/s that light of one `unit` gives the receptor.
double isomerisations_per(const Unit& unit, LightSettings& settings);

/// The R*/s that each of a display's red, green and blue gives the receptor, where their white has 1 cd/m^2.
std::vector<double> isomerisations_per_primary(LightSettings& settings);

}  // namespace retinasc
