#pragma once

#include <array>
#include <functional>
#include <vector>

namespace retinasc {

/// Photons per second in one watt, for each nm of their wavelength.
inline constexpr double photons_per_watt_nm = 5.034117e15;

/// Values by wavelength, joined by lines. One sample alone is a single wavelength.
struct Spectrum {
  std::vector<double> nm;  ///< never decreasing, never empty
  std::vector<double> values;

  /// The first and last values hold outside the samples.
  double at(double wavelength) const;
  /// The wavelength of the largest value.
  double peak() const;
  /// The integral of the values times `weight`, by trapezoids of at most 1 nm.
  double integral(const std::function<double(double nm)>& weight) const;
  /// The integral of the values alone.
  double total() const {
    return integral([](double /*nm*/) { return 1; });
  }
};

/// The sensitivity per photon of an A1 pigment, which is about 1 at its peak (Govardovskii et al. 2000).
double pigment_template(double nm, double peak);

/// In lumens per watt: 683 V of the CIE (1924), and 1700 V' of the CIE (1951). Both are 0 outside 380 to 780 nm.
double photopic_efficacy(double nm);
double scotopic_efficacy(double nm);

/// The red, green and blue of a display, each at its full strength, in photons per nm on one scale.
using Primaries = std::array<Spectrum, 3>;

/// Smooth spectra that we made to have the chromaticities and the white of sRGB. They are of no real display.
Primaries srgb_primaries();

/// The sum of primaries that share their wavelengths.
Spectrum white_of(const Primaries& primaries);

}  // namespace retinasc
