#pragma once

#include "models/light/spectrum.hpp"
#include "pipeline/light/light_settings.hpp"

// Spectra from the tables that settings name. Each function throws InputError.

namespace retinasc {

/// That of `spectrum`, in photons per nm, on any scale.
Spectrum read_light_spectrum(LightSettings& settings);

/// All the light in that table, if its header has a unit such as uW/cm^2/nm.
std::optional<Quantity> read_total_light(LightSettings& settings);

/// That of `pigment`, per photon, and 1 at its peak.
Spectrum read_pigment(LightSettings& settings);

/// Those of `primaries`.
Primaries read_primaries(LightSettings& settings);

}  // namespace retinasc
