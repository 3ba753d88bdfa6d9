#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "studies/bode_report.hpp"
#include "studies/frequencies.hpp"

namespace retinasc::cli {
namespace {

FrequencyGrid grid_of(const BodeArguments& arguments) {
  FrequencyGrid grid;
  if (arguments.lowest) grid.lowest = hertz({"--lowest", *arguments.lowest});
  if (arguments.highest) grid.highest = hertz({"--highest", *arguments.highest});
  if (arguments.points)
    grid.points = static_cast<int>(Parameter{"--points", *arguments.points}.whole_number(within(1, 1e6)));
  return grid;
}

}  // namespace

void bode(const BodeArguments& arguments) {
  const Pipeline pipeline = load(arguments);
  const BodeReport report{pipeline.data().title, arguments.from, arguments.to,
                          bode_on_grid(pipeline, arguments.from, arguments.to, grid_of(arguments))};
  if (arguments.outputs.empty()) print(stdout_is_terminal() ? report.text() : report.csv());
  write_outputs(arguments.outputs, {{".csv", [&] { return report.csv(); }},
                                    {".svg", [&] { return report.svg(); }},
                                    {".html", [&] { return report.html(); }}});
}

}  // namespace retinasc::cli
