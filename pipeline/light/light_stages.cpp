#include <retinasc/pipeline/light_stages.hpp>

#include "engine/model/model_data.hpp"
#include "formats/tables/table_settings.hpp"
#include "models/spatial/mix.hpp"
#include "pipeline/light/calibration.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

void add_calibration_caveats(Model& m) {
  m.caveat("The template, and the receptors' peaks, areas and factors, were not checked against their papers.");
  m.caveat(
      "Published factors for trolands differ twofold, and ours are for the human eye. No lens or macular pigment "
      "filters the light, which favours S cones.");
}

/// Gives `factor` its value, now that the unit of the input is known.
void calibrate_stage(const Parameters& parameters, ModelData& model, const Unit& unit, const Place& stage) {
  LightSettings settings{parameters, stage};
  Symbol& factor = *find_named(model.symbols, "factor");
  if (factor.text != "auto") return settings.refuse_unused("where factor is given");
  if (unit.dimensionless())
    settings.fail(
        "the light that reaches this stage has no unit; give its source's values one, as in '100 td', or set "
        "unit here, as in unit: td");
  factor.formula = Expr{isomerisations_per(unit, settings), factor.unit};
  model.warnings = settings.warnings;
}

void check_pixel_unit(ModelData& /*model*/, const Unit& unit, const Place& stage) {
  if (unit.text() != "1" && unit.text() != "1/s")
    throw InputError{stage, "a display takes plain numbers from 0 to 1, but gets " + unit.text() +
                                "; for light in a unit of its own, use isomerisations"};
}

}  // namespace

Model isomerisations(const Parameters& parameters) {
  Model m{"isomerisations", "Measured light as a receptor's R*/s.", "Govardovskii et al. (2000), for the template"};
  const Expr in = m.input("in", "any", "in td, scot td, cd/m^2, scot cd/m^2, W, W/m^2, photons/um^2/s or the like");
  for (const auto settings : {settings_of_receptor(), settings_of_light()})
    for (const LightSetting& setting : settings) m.setting(setting.name, "", setting.meaning);
  m.setting("unit", "", "of the input, where its source gives none");
  const Expr factor = m.parameter("factor", 0, "1/(any s)", non_negative, "R*/s for one unit of the input");
  m.keyword(factor, "auto", Expr{0, factor.unit()}, "from the settings above");
  m.set({{"factor", "auto"}});
  m.output("out", factor * in, "photoisomerisations");
  add_calibration_caveats(m);

  if (const Parameter* unit = find_named(parameters, "unit")) m.prefer_unit(unit_named_by(*unit));
  m.data().take_unit = std::bind_front(calibrate_stage, parameters);
  return m;
}

Model display_primaries(const Parameters& parameters) {
  Model m{"display_primaries", "The R*/s that a display's pixels add to its black. The packaged display adds that too.",
          "Govardovskii et al. (2000), for the template"};
  const Expr in = m.input("in", "any", "linear red, green and blue from 0 to 1; one value stands for all three");
  const Expr white = m.parameter("luminance", 100, "cd/m^2", within(0, 1e10), "of white");
  const Expr black =
      m.parameter("black", 0, "cd/m^2", non_negative, "the luminance of black, which has white's spectrum");
  m.setting("primaries", "", "a table of the three spectra, on one scale; else smooth ones with sRGB's chromaticities");
  m.setting("primaries_columns", "", "those of red, green and blue, as in '4, 3, 2'; else the only three");
  m.setting("primaries_unit", "", "energy, photons, log energy or log photons; needed unless the header says");
  Parameters given = parameters;
  const Parameters defaults{{"receptor", "macaque_l"}, {"pupil", "3 mm"}};
  for (const LightSetting& setting : settings_of_receptor()) {
    const Parameter* fallback = find_named(defaults, setting.name);
    m.setting(setting.name, fallback != nullptr ? fallback->text : "", setting.meaning);
    if (fallback != nullptr && find_named(given, setting.name) == nullptr) given.push_back(*fallback);
  }
  m.set(parameters);
  add_calibration_caveats(m);
  m.caveat("The default primaries are our own construction, and are those of no real display.");
  if (m.value(white - black) < 0)
    throw InputError{find_named(parameters, "black")->place,
                     "black must be at most the luminance of white, " + readable(m.value(white)) + " cd/m^2"};

  LightSettings settings{given, find_named(given, "receptor")->place};
  std::vector<double> weights = isomerisations_per_primary(settings);
  for (double& weight : weights) weight *= m.value(white - black);
  output_mixed(m, "out", in, {weights}, "1/(any s)");
  m.data().warnings = settings.warnings;
  m.data().take_unit = check_pixel_unit;
  return m;
}

}  // namespace retinasc::models
