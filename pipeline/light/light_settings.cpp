#include "pipeline/light/light_settings.hpp"

#include <algorithm>
#include <array>

#include "support/text/text.hpp"

namespace retinasc {

std::span<const LightSetting> settings_of_light() {
  static constexpr std::array<LightSetting, 5> settings{{
      {"wavelength", "the wavelength of light that has only one, in nm"},
      {"spectrum", "a table of the light's spectrum; or white, for that of the default display"},
      {"spectrum_column", "name, or number from 1; needed if there are several"},
      {"spectrum_unit", "energy, photons, log energy or log photons; needed unless the header says"},
      {"spot", "the spot over which a power is spread: a diameter in um, or an area such as 0.2 mm^2"},
  }};
  return settings;
}

std::span<const LightSetting> settings_of_receptor() {
  static constexpr std::array<LightSetting, 11> settings{{
      {"receptor",
       "one of macaque_l, macaque_m, macaque_s, macaque_rod, mouse_m, mouse_s, mouse_rod, human_cone and human_rod"},
      {"peak", "the peak of the pigment's template, in nm; else the receptor's"},
      {"pigment", "a table of the pigment's sensitivity, in place of the template"},
      {"pigment_column", "name, or number from 1; needed if there are several"},
      {"pigment_unit", "photons, energy, log photons or log energy; else the header's, or else photons"},
      {"area", "the collecting area, in um^2; else the receptor's"},
      {"per_troland", "R*/s for a photopic troland; else the receptor's"},
      {"per_scotopic_troland", "R*/s for a scotopic troland; else the receptor's"},
      {"pupil", "for light in cd/m^2: a diameter in mm, or an area such as 7 mm^2"},
      {"focal_length", "the eye's posterior nodal distance, in mm; then area serves in place of a troland's factor"},
      {"decimal", "'.' or ',', where a table leaves it open"},
  }};
  return settings;
}

std::string option_named(std::string_view setting) {
  std::string option = "--" + std::string{setting};
  std::ranges::replace(option, '_', '-');
  return option;
}

const Parameter* LightSettings::find(std::string_view name) {
  used_.emplace(name);
  return find_named(given_, name);
}

void LightSettings::refuse_unused(const std::string& circumstances) const {
  for (const auto settings : {settings_of_light(), settings_of_receptor()})
    for (const LightSetting& setting : settings)
      if (const Parameter* given = find_named(given_, setting.name); given != nullptr && !used_.contains(setting.name))
        throw InputError{given->name_place, named(setting.name) + " has no effect " + circumstances + "; remove it"};
}

std::string LightSettings::named(std::string_view name) const {
  return as_options_ ? option_named(name) : std::string{name};
}

std::string LightSettings::written(std::string_view name, const std::string& value) const {
  if (!as_options_) return named(name) + ": " + value;
  return named(name) + ' ' + (value.find(' ') == std::string::npos ? value : "'" + value + "'");
}

}  // namespace retinasc
