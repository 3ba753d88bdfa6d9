#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "pipeline/output/html_page.hpp"
#include "pipeline/output/wiring.hpp"

namespace retinasc::cli {
namespace {

std::string wiring_page(const Overview& overview) {
  HtmlPage page{overview.title};
  page.svg(wiring_svg(overview));
  return page.html();
}

}  // namespace

void graph(const PipelineArguments& arguments) {
  const Overview overview = overview_of(load(arguments));
  if (arguments.outputs.empty()) print(stdout_is_terminal() ? wiring_text(overview) : wiring_dot(overview));
  write_outputs(arguments.outputs, {{".svg", [&] { return wiring_svg(overview); }},
                                    {".html", [&] { return wiring_page(overview); }},
                                    {".dot", [&] { return wiring_dot(overview); }},
                                    {".txt", [&] { return wiring_text(overview); }}});
}

}  // namespace retinasc::cli
