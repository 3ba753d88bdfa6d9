#include <retinasc/pipeline/file_source.hpp>

#include "engine/model/model_data.hpp"
#include "engine/symbolic/light_units.hpp"
#include "formats/tables/table_settings.hpp"
#include "pipeline/file/paths.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

TableOptions table_options(const Parameters& parameters) {
  TableOptions options;
  for (const Parameter& given : parameters) {
    if (given.name == "path") options.place = given.place;
    if (given.name == "column") options.column = given.text;
    take_layout(given, options);
  }
  return options;
}

}  // namespace

Model file(const Parameters& parameters) {
  Model m{"file", "One column of a table against time. The first and last values hold outside the table."};
  m.required_setting("path", "the table, relative to the pipeline file");
  m.setting("column", "", "name, or number from 1; needed if there are several");
  const Unit scale_unit = unit_given(parameters, "scale");
  const Expr scale = m.parameter("scale", 1, scale_unit, unbounded, "multiplies the values; may have a unit");
  m.setting("interpolation", "hold", "hold or linear");
  m.setting("unit", "", "of the values; else the header's, or else that of the reader");
  m.setting("floor", "", "raises lower values in the table to this one");
  m.setting("time_column", "", "name, or number from 1; else the first");
  m.setting("time_unit", "", "of the time column; else the header's, or else s");
  m.setting("rate", "", "the sampling rate of a table with no time column");
  m.setting("decimal", "", "'.' or ',', where the table leaves it open");
  // A misspelt setting is a likelier cause of trouble than the table, so it is reported first.
  m.set(parameters);

  const Parameter* path = find_named(parameters, "path");
  TimeSeries series =
      path != nullptr ? read_time_series(path_named_by(*path), table_options(parameters)) : TimeSeries{{0}, {0}};
  if (const Parameter* unit = find_named(parameters, "unit")) series.unit = unit_named_by(*unit);
  if (const Parameter* floor = find_named(parameters, "floor")) {
    const double least = series.unit ? floor->number(*series.unit, unbounded) : floor->quantity().value;
    for (double& value : series.values) value = std::max(value, least);
  }
  const Parameter* interpolation = find_named(parameters, "interpolation");
  const bool linear = interpolation != nullptr && interpolation->choice({"hold", "linear"}) == 1;
  // A pipeline may calibrate a column of measured light by a factor of its own, and so give it another unit.
  if (series.unit && measures_light(*series.unit) && find_named(parameters, "unit") == nullptr) {
    if (scale_unit.dimensionless()) m.data().labelled_unit = series.unit;
    if (scale_unit.dimensionless() || scale_unit.same_dimension("1/s")) series.unit.reset();
  }
  const Unit unit = series.unit.value_or(scale_unit.dimensionless() ? "any" : "1");
  m.output("out", scale * m.samples(series.time, std::move(series.values), unit, linear));
  return m;
}

}  // namespace retinasc::models
