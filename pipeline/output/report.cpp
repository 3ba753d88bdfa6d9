#include "pipeline/output/report.hpp"

#include <fmt/core.h>

#include "engine/text.hpp"
#include "pipeline/output/appearance.hpp"
#include "pipeline/output/html_page.hpp"
#include "pipeline/output/wiring.hpp"

namespace retinasc {
namespace {

HtmlPage::Table settings_table(const Overview& overview) {
  HtmlPage::Table table;
  for (const auto& [name, value] : overview.settings) table.rows.push_back({{name, value}});
  return table;
}

HtmlPage::Table parameter_table(const Overview::Stage& stage) {
  HtmlPage::Table table{.caption = stage.name,
                        .detail = stage.summary.empty() ? stage.type : stage.type + " · " + stage.summary,
                        .mark = "set"};
  for (const Overview::Parameter& parameter : stage.parameters) {
    const std::string quantity = parameter.value + ' ' + shown_unit(parameter.unit);
    table.rows.push_back({{parameter.name, std::string{trim(quantity)}, parameter.meaning}, parameter.given});
  }
  return table;
}

}  // namespace

std::string run_report(const Overview& overview, Traces traces) {
  HtmlPage page{overview.title};
  if (!overview.description.empty()) page.paragraph(overview.description);
  page.note(fmt::format("{} s, sampled every {} s · retinasc {}", readable(overview.duration),
                        readable(overview.sample), overview.version));
  for (const std::string& warning : overview.warnings) page.warning(warning);

  page.heading("Wiring");
  page.svg(wiring_svg(overview));
  if (!traces.empty()) {
    page.heading("Traces");
    page.figure(time_figure("", overview.channels, std::move(traces)));
  }
  page.heading("Settings");
  page.table(settings_table(overview));
  page.heading("Parameters");
  page.note("Those not marked “set” have their default values.");
  for (const Overview::Stage& stage : overview.stages) page.table(parameter_table(stage));
  return page.html();
}

}  // namespace retinasc
