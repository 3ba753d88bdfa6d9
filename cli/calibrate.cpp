#include "studies/calibrate/calibrate.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace retinasc::cli {

void calibrate(const CalibrateArguments& arguments) {
  Parameters given;
  for (const auto& [name, value] : arguments.settings) given.emplace_back(name, value);
  const CalibrationReport report = retinasc::calibrate(given, true);
  warn(report.warnings);
  print(arguments.yaml ? report.yaml : report.text);
}

}  // namespace retinasc::cli
