#pragma once

#include <retinasc/engine/parameters.hpp>
#include <set>
#include <span>

namespace retinasc {

struct LightSetting {
  const char* name;
  const char* meaning;
};

// The settings that the stages, `retinasc calibrate` and Python share.
/// Those that say what the light's spectrum is, and over what a power is spread.
std::span<const LightSetting> settings_of_light();
/// Those that say what the light falls on.
std::span<const LightSetting> settings_of_receptor();

/// `spectrum_unit` as `--spectrum-unit`.
std::string option_named(std::string_view setting);

/// What a user said of a light and a receptor, and what a calibration has made of it.
class LightSettings {
 public:
  /// Messages about a setting that is missing point at `place`, and with `as_options` word it for the command line.
  LightSettings(Parameters given, Place place, bool as_options = false)
      : given_{std::move(given)}, place_{std::move(place)}, as_options_{as_options} {}

  /// Null if it was not given. Asking counts as using it.
  const Parameter* find(std::string_view name);
  /// Throws InputError if a setting was given and never used, as its user then expects another result.
  void refuse_unused(const std::string& circumstances) const;

  /// The name of a setting, and that with a value, as the user would write them.
  std::string named(std::string_view name) const;
  std::string written(std::string_view name, const std::string& value) const;
  [[noreturn]] void fail(const std::string& message) const { throw InputError{place_, message}; }

  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;

 private:
  Parameters given_;
  Place place_;
  bool as_options_;
  std::set<std::string> used_;
};

}  // namespace retinasc
