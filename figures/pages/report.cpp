#include "figures/pages/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "figures/pages/html_page.hpp"
#include "figures/plots/appearance.hpp"
#include "figures/plots/spike_figures.hpp"
#include "figures/plots/traces.hpp"
#include "figures/wiring/wiring.hpp"
#include "support/text/text.hpp"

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

HtmlPage::Table spike_table(const SpikeSummaries& spikes) {
  HtmlPage::Table table{.columns = {"Port", "Cells", "Spikes", "Mean rate per cell", "First spike"}};
  for (const SpikeSummary& port : spikes.ports) {
    const Shape& shape = port.port().shape;
    const double rate = static_cast<double>(port.count()) / static_cast<double>(shape.cells()) / port.duration();
    const std::optional<double> first = port.first_time();
    table.rows.push_back({{port.port().name, shape.is_mosaic() ? shape.text() : "1",
                           port.count(false) == 0 ? std::to_string(port.count())
                                                  : fmt::format("{} ON, {} OFF", port.count(true), port.count(false)),
                           readable(rate, 4) + " /s", first ? readable(*first, 6) + " s" : "none"}});
  }
  return table;
}

void add_spike_section(HtmlPage& page, const SpikeSummaries& spikes) {
  page.heading("Spikes");
  page.table(spike_table(spikes));
  page.figure({.x = {"Time", "s"}, .panels = spike_panels(spikes)});
  if (const Figure intervals = interval_figure(spikes); !intervals.panels.empty()) page.figure(intervals);
}

std::string run_report(const Overview& overview, Traces traces, const Film& film, const SpikeSummaries& spikes) {
  HtmlPage page{overview.title};
  if (!overview.description.empty()) page.paragraph(overview.description);
  page.note(fmt::format("{} s, sampled every {} s · retinasc {}", readable(overview.duration),
                        readable(overview.sample), overview.version));
  for (const std::string& warning : overview.warnings) page.warning(warning);

  if (!film.times().empty()) {
    page.heading("Frames");
    page.film(film);
  }
  if (!spikes.ports.empty()) add_spike_section(page, spikes);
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

/// Enough to zoom into, but fewer for very many channels, so that a browser can still open the page.
std::size_t report_buckets(const Overview& overview) {
  return std::clamp<std::size_t>(100'000 / std::max<std::size_t>(overview.channels.size(), 1), 250, 4000);
}

constexpr std::size_t most_report_marks = 50'000;  // 1.2 MB in the page

class ReportSink final : public Sink {
 public:
  ReportSink(OutputFile& file, const Overview& overview)
      : file_{file},
        film_{overview},
        traces_{trace_sink(overview, report_buckets(overview), most_report_marks,
                           [this, overview](Traces traces, const SpikeSummaries& spikes) {
                             file_.write(run_report(overview, std::move(traces), film_, spikes));
                           })} {}

  void sample(double time, std::span<const double> values) override { traces_->sample(time, values); }
  void sample_frames(double time, std::span<const Frame> frames) override { film_.add(time, frames); }
  void spikes(std::span<const std::vector<Spike>> trains) override {
    film_.add_spikes(trains);
    traces_->spikes(trains);
  }
  void finish() override { traces_->finish(); }

 private:
  OutputFile& file_;
  Film film_;
  std::unique_ptr<Sink> traces_;
};

}  // namespace

std::unique_ptr<Sink> report_sink(OutputFile& file, const Overview& overview) {
  return std::make_unique<ReportSink>(file, overview);
}

}  // namespace retinasc
