#pragma once

#include <array>
#include <string_view>

namespace retinasc {

/// What is published of a photoreceptor. A value that is not known is 0.
struct Receptor {
  std::string_view name;            ///< its species, and its kind after a `_`
  double peak = 0;                  ///< of its pigment, in nm
  double area = 0;                  ///< its collecting area, in um^2
  double per_troland = 0;           ///< in R*/s
  double per_scotopic_troland = 0;  ///< in R*/s
  bool needs_spectrum = false;      ///< Its pigment is too unlike a photometer for trolands alone to tell its light.
};

/// The macaque's peaks are from Schnapf et al. (1988), and the areas and the mouse rod's peak are those that the Rieke
/// laboratory uses. The factors are for the human eye: 60 from van Hateren and Snippe (2007), and 8.6 from ERG work.
inline constexpr std::array<Receptor, 9> receptors{{
    {"macaque_l", 561, 0.37, 60},
    {"macaque_m", 530, 0.37, 60},
    {"macaque_s", 430, 0.37, 60, 0, true},
    {"macaque_rod", 491, 1.0, 0, 8.6},
    {"mouse_m", 508, 0.2},
    {"mouse_s", 360, 0.2},
    {"mouse_rod", 493.5, 0.5},
    {"human_cone", 0, 0, 60},
    {"human_rod", 0, 0, 0, 8.6},
}};

}  // namespace retinasc
