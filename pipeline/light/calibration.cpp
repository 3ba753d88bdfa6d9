#include "pipeline/light/calibration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/light/receptors.hpp"
#include "pipeline/light/spectrum_table.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// One of the two ways in which a photometer weighs light.
struct Photometry {
  const char* troland;
  const char* setting;  ///< that gives the R*/s of such a troland
  double Receptor::*factor;
  double (*efficacy)(double nm);
  double peak;  ///< in nm

  double lumens_per_photon(double nm) const { return efficacy(nm) / (photons_per_watt_nm * nm); }
};

constexpr Photometry photopic{"td", "per_troland", &Receptor::per_troland, photopic_efficacy, 555};
constexpr Photometry scotopic{"scot td", "per_scotopic_troland", &Receptor::per_scotopic_troland, scotopic_efficacy,
                              507};

/// A pigment's sensitivity per photon, from the template or from a table.
struct Pigment {
  double peak = 0;
  std::optional<Spectrum> table;

  bool covers(double nm) const { return !table || (nm >= table->nm.front() && nm <= table->nm.back()); }
  double operator()(double nm) const {
    if (!table) return pigment_template(nm, peak);
    return covers(nm) ? table->at(nm) : 0;
  }
};

/// The level below which a spectrum may be only noise. Its negative values tell how large that is.
double faint_level(const Spectrum& light) {
  double squares = 0;
  int count = 0;
  for (const double value : light.values)
    if (value < 0) {
      squares += value * value;
      ++count;
    }
  const double peak = std::ranges::max(light.values);
  return std::clamp(4 * std::sqrt(squares / std::max(count, 1)), peak / 100, peak / 2);
}

/// The photons of a light, each counted by a pigment's sensitivity.
struct Absorption {
  double of_all;
  double of_bright;  ///< without the faint tails

  Absorption(const Spectrum& light, const Pigment& pigment)
      : of_all{light.integral(pigment)}, of_bright{light.integral([&, faint = faint_level(light)](double nm) {
          return light.at(nm) > faint ? pigment(nm) : 0;
        })} {}

  /// Noise in the tails mostly cancels. Where it leaves less than nothing, they count as dark.
  double photons() const { return std::max(of_all, of_bright); }
};

/// The work on one receptor. It asks for each setting only when it needs it, so that the others can be refused.
class Calibration {
 public:
  explicit Calibration(LightSettings& settings) : settings_{settings} {
    if (const Parameter* name = settings.find("receptor")) receptor_ = receptors[name->choice(names_of(receptors))];
  }

  double per(const Unit& unit) {
    for (const Photometry* meter : {&photopic, &scotopic}) {
      const Unit troland{meter->troland};
      const Unit luminance = troland / Unit{"mm^2"};
      if (unit.same_dimension(luminance)) {
        const double trolands = unit.convert(pupil(), luminance);
        return trolands * per_troland(*meter);
      }
      // Plain candelas have this dimension too, but say nothing of the light in an eye.
      if (unit.same_dimension(troland) && !unit.text().ends_with("cd"))
        return unit.convert(per_troland(*meter), troland);
    }
    if (unit.same_dimension("W/m^2")) return unit.convert(per_flux(true), "W/um^2");
    if (unit.same_dimension("1/(m^2 s)")) return unit.convert(per_flux(false), "1/(um^2 s)");
    if (unit.same_dimension("W") || (unit.same_dimension("1/s") && settings_.find("spot") != nullptr)) {
      const double area = spot();
      return per(unit / Unit{"um^2"}) / area;
    }
    if (unit.same_dimension("1/s"))
      settings_.fail(
          "light in 1/s is taken to be R*/s already, and needs no calibration; if it is photons/s on a spot, "
          "give its size, as in " +
          settings_.written("spot", "500 um"));
    settings_.fail((unit.dimensionless() ? "a plain number" : unit.text()) +
                   " is no measure of the light on a retina; give it in td, scot td, cd/m^2, scot cd/m^2, W, W/m^2 or "
                   "photons/um^2/s");
  }

  std::vector<double> per_primary() {
    const Primaries primaries = settings_.find("primaries") != nullptr ? read_primaries(settings_) : srgb_primaries();
    const Spectrum white = white_of(primaries);
    const double area = pupil();
    const Pigment sensitivity = pigment();
    const double scale = area * troland_scale(photopic, white);
    absorbed(white, sensitivity);
    std::vector<double> weights;
    for (const Spectrum& primary : primaries) weights.push_back(scale * Absorption{primary, sensitivity}.photons());
    return weights;
  }

 private:
  std::string name() const { return receptor_.name.empty() ? "the receptor" : std::string{receptor_.name}; }
  void assume(const std::string& text) { settings_.assumptions.push_back(text); }

  [[noreturn]] void lack(const std::string& what, const std::string& remedy) const {
    if (!receptor_.name.empty()) settings_.fail(fmt::format("{} has no {} here; give {}", name(), what, remedy));
    settings_.fail(fmt::format("there is no {}; name a receptor, as in {}, or give {}", what,
                               settings_.written("receptor", "macaque_l"), remedy));
  }

  /// A setting, or else the receptor's own value, which may be 0.
  double setting_or(const char* setting, double published, const Unit& unit, const Range& range = positive) {
    const Parameter* given = settings_.find(setting);
    return given != nullptr ? given->number(unit, range) : published;
  }

  /// In the square of `length`, from a setting that is an area, or else the diameter of a disc.
  double area_of(const Parameter& given, const Unit& length, const Range& diameters) {
    const std::optional<Unit> unit = given.quantity().unit;
    const double area = unit && unit->same_dimension("m^2")
                            ? given.number(length.pow(2), positive)
                            : std::numbers::pi / 4 * std::pow(given.number(length, diameters), 2);
    assume(fmt::format("the {} has an area of {} {}^2, as a disc {} {} wide has", given.name, readable(area, 6),
                       length.text(), readable(std::sqrt(4 * area / std::numbers::pi), 4), length.text()));
    return area;
  }

  double pupil() {
    const Parameter* given = settings_.find("pupil");
    if (given == nullptr)
      settings_.fail("light in cd/m^2 needs the pupil's diameter or area, as in " + settings_.written("pupil", "3 mm"));
    return area_of(*given, "mm", within(0.05, 30));
  }

  double spot() {
    const Parameter* given = settings_.find("spot");
    if (given == nullptr)
      settings_.fail("a power needs the diameter or area of the spot that it falls on, as in " +
                     settings_.written("spot", "500 um"));
    return area_of(*given, "um", positive);
  }

  double collecting_area() {
    const double area = setting_or("area", receptor_.area, "um^2");
    if (area == 0) lack("collecting area", "one, as in " + settings_.written("area", "0.5 um^2"));
    assume(fmt::format("{} has a collecting area of {} um^2", name(), readable(area)));
    return area;
  }

  Pigment pigment() {
    if (settings_.find("pigment") != nullptr) {
      Spectrum table = read_pigment(settings_);
      return {table.peak(), std::move(table)};
    }
    const double peak = setting_or("peak", receptor_.peak, "nm", within(330, 650));
    if (peak == 0)
      lack("pigment", fmt::format("its peak, as in {}, or a table as {}",
                                  settings_.written("peak", name().ends_with("rod") ? "498 nm" : "555 nm"),
                                  settings_.named("pigment")));
    assume(fmt::format("{} follows Govardovskii's A1 template, with its peak at {} nm", name(), readable(peak)));
    return {peak};
  }

  bool has_spectrum() { return settings_.find("wavelength") != nullptr || settings_.find("spectrum") != nullptr; }

  /// In photons, on any scale. `need` says why it must be known.
  Spectrum light_spectrum(const std::string& need) {
    if (const Parameter* wavelength = settings_.find("wavelength"))
      return {{wavelength->number("nm", within(200, 2000))}, {1}};
    const Parameter* spectrum = settings_.find("spectrum");
    if (spectrum == nullptr)
      settings_.fail(fmt::format("{}; give a wavelength, as in {}, or a table as {}, or {} for a display's white", need,
                                 settings_.written("wavelength", "500 nm"), settings_.named("spectrum"),
                                 settings_.written("spectrum", "white")));
    if (spectrum->text != "white") return read_light_spectrum(settings_);
    assume("white is that of three smooth spectra with the chromaticities of sRGB, and of no real display");
    return white_of(srgb_primaries());
  }

  /// The photons of `light`, each counted by the pigment's sensitivity, once they are seen to be a measure of it.
  double absorbed(const Spectrum& light, const Pigment& pigment) {
    const Absorption absorption{light, pigment};
    const double sum = absorption.photons();
    const std::string subject = "the light, which peaks at " + readable(light.peak(), 4) + " nm, ";
    if (pigment.table &&
        light.integral([&](double nm) { return pigment.covers(nm) ? 0 : pigment.table->at(nm); }) > 0.05 * sum)
      settings_.fail(
          fmt::format("{}misses the pigment's table, which goes from {} to {} nm; give one that covers the light, or "
                      "use the template",
                      subject, readable(pigment.table->nm.front(), 4), readable(pigment.table->nm.back(), 4)));
    if (!(absorption.of_bright > 1e-5 * light.total()))
      settings_.fail(
          fmt::format("{}misses the pigment of {}, which peaks at {} nm and has under 1e-5 of its sensitivity there; "
                      "check the wavelengths and the receptor",
                      subject, name(), readable(pigment.peak, 4)));
    if (const double doubt = std::abs(absorption.of_all - absorption.of_bright) / sum; doubt > 0.2)
      settings_.warnings.push_back(fmt::format(
          "the faint tails of the spectrum change what {} absorbs by {} %, so that depends on its noise floor", name(),
          std::lround(100 * doubt)));
    return sum;
  }

  /// For 1 W/um^2, or else for 1 photon/um^2/s.
  double per_flux(bool in_watts) {
    const Spectrum light = light_spectrum("what a pigment absorbs depends on the light's spectrum");
    const double amount =
        in_watts ? light.integral([](double nm) { return 1 / (photons_per_watt_nm * nm); }) : light.total();
    const double photons = absorbed(light, pigment());
    assume("the light is measured at the receptors, with no lens or pigment before them");
    return collecting_area() * photons / amount;
  }

  /// The kind of troland for which the user gives a factor, or else for which the receptor has one; and that factor.
  std::pair<const Photometry*, double> troland_factor(const Photometry& meter) {
    const Photometry* other = &meter == &photopic ? &scotopic : &photopic;
    for (const Photometry* kind : {&meter, other})
      if (const double factor = setting_or(kind->setting, 0, "1/s"); factor > 0) return {kind, factor};
    for (const Photometry* kind : {&meter, other})
      if (receptor_.*kind->factor > 0) return {kind, receptor_.*kind->factor};
    lack("factor for trolands", fmt::format("{}, or the eye's {} and the light's spectrum",
                                            settings_.named(meter.setting), settings_.named("focal_length")));
  }

  double per_troland(const Photometry& meter) {
    if (!has_spectrum() && settings_.find("focal_length") == nullptr) {
      const auto [kind, factor] = troland_factor(meter);
      if (kind == &meter && (!receptor_.needs_spectrum || settings_.find(meter.setting) != nullptr)) {
        assume(fmt::format("1 {} gives {} {} R*/s, whatever its spectrum", meter.troland, name(), readable(factor)));
        return factor;
      }
    }
    const Spectrum light =
        light_spectrum(fmt::format("what 1 {} gives {} depends on the light's spectrum", meter.troland, name()));
    const double scale = troland_scale(meter, light);
    return scale * absorbed(light, pigment());
  }

  /// The R*/s for each of the photons that `absorbed` counts, where all of `light` makes one troland.
  double troland_scale(const Photometry& meter, const Spectrum& light) {
    const double lumens = light.integral([&](double nm) { return meter.lumens_per_photon(nm); });
    if (!(lumens > 1e-4 * meter.lumens_per_photon(meter.peak) * light.total()))
      settings_.fail("a photometer hardly sees this light, which peaks at " + readable(light.peak(), 4) +
                     " nm; measure its power instead");
    if (const Parameter* focal_length = settings_.find("focal_length")) {
      assume("the eye's optics lose no light");
      // A troland is 1e-6 lm/sr, and a steradian covers the square of the focal length.
      return 1e-6 / std::pow(1e3 * focal_length->number("mm", within(0.1, 100)), 2) * collecting_area() / lumens;
    }
    const auto [kind, factor] = troland_factor(meter);
    assume(fmt::format(
        "1 {} at {} nm would give {} {} R*/s if its pigment peaked there, and the eye's optics favour no wavelength",
        kind->troland, kind->peak, name(), readable(factor)));
    return factor * kind->lumens_per_photon(kind->peak) / lumens;
  }

  LightSettings& settings_;
  Receptor receptor_;
};

}  // namespace

double isomerisations_per(const Unit& unit, LightSettings& settings) {
  const double factor = Calibration{settings}.per(unit);
  settings.refuse_unused("with light in " + unit.text() + " and the other settings");
  if (!std::isfinite(factor)) settings.fail("these settings give no finite number of R*/s");
  return factor;
}

std::vector<double> isomerisations_per_primary(LightSettings& settings) {
  std::vector<double> weights = Calibration{settings}.per_primary();
  settings.refuse_unused("on a display with the other settings");
  return weights;
}

}  // namespace retinasc
