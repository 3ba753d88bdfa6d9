#pragma once

#include <optional>
#include <retinasc/engine/parameters.hpp>

namespace retinasc {

/// What one light gives each of some receptors.
struct CalibrationReport {
  struct Row {
    std::string receptor;
    double isomerisations = 0;
  };

  std::vector<Row> rows;
  std::string unit;                   ///< `R*/s`, or `R*` for a flash
  std::vector<std::string> left_out;  ///< why some receptors that were not asked for by name have no row
  std::vector<std::string> assumptions;
  std::vector<std::string> warnings;
  std::string yaml;  ///< a pipeline that gives the same numbers
  std::string text;  ///< all of that but the warnings, for people
};

/// `given` holds `light`, perhaps `species`, and the settings of the stage `isomerisations`, whose `receptor` may list
/// several. With `as_options`, messages word them for the command line. Throws InputError.
CalibrationReport calibrate(const Parameters& given, bool as_options);

}  // namespace retinasc
