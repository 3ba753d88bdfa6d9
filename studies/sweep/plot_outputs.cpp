#include <utility>

#include "figures/pages/html_page.hpp"
#include "pipeline/loader/pipeline_data.hpp"
#include "studies/sweep/outputs.hpp"
#include "studies/sweep/plots.hpp"

namespace retinasc {
namespace {

std::string sweep_figure_text(const SweepGrid& grid, const SweepPlots& plots, const SweepFailures& /*failures*/) {
  std::vector<Figure> figures{plots.family(0)};
  if (!grid.axes.empty())
    for (std::size_t channel = 0; channel < plots.channels(); ++channel) figures.push_back(plots.measures(channel));
  return stacked_svg(figures);
}

HtmlPage::Table table_of_axes(const SweepGrid& grid) {
  HtmlPage::Table table{.columns = {"Varied", "Values", "First", "Last"}};
  for (const SweepAxis& axis : grid.axes)
    table.rows.push_back({{axis.path, std::to_string(axis.values.size()), axis.values.front(), axis.values.back()}});
  table.rows.push_back({{"trial", std::to_string(grid.trials), "0", std::to_string(grid.trials - 1)}});
  return table;
}

std::string sweep_page_text(const SweepGrid& grid, const SweepPlots& plots, const SweepFailures& failures) {
  const PipelineData& pipeline = grid.pipeline.data();
  HtmlPage page{pipeline.title};
  if (!pipeline.description.empty()) page.paragraph(pipeline.description);
  for (const std::string& warning : pipeline.warnings) page.warning(warning);
  if (failures.count > 0) page.warning(std::to_string(failures.count) + " of the runs failed, among them:");
  for (const std::string& failure : failures.first) page.note(failure);
  page.table(table_of_axes(grid));
  page.note("Of a large sweep, the plots show an even selection. CSV and HDF5 hold every point.");
  const auto show = [&](Figure figure) {
    page.heading(std::exchange(figure.title, ""));
    page.figure(figure);
  };
  if (!grid.axes.empty())
    for (std::size_t channel = 0; channel < plots.channels(); ++channel) show(plots.measures(channel));
  for (std::size_t curve = 0; curve < plots.curves(); ++curve) show(plots.family(curve));
  return page.html();
}

class SweepPicture final : public SweepOutput {
 public:
  using Text = std::string (*)(const SweepGrid&, const SweepPlots&, const SweepFailures&);

  SweepPicture(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds, Text text)
      : file_{file}, grid_{grid}, plots_{grid, thresholds}, text_{text} {}

  bool needs_traces(std::size_t index) const override { return plots_.shows_traces(index); }
  void add_run(const SweepRun& run) override { plots_.add_run(run); }
  void add_point(const PointSummary& summary) override { plots_.add_point(summary); }

  void finish(const SweepFailures& failures) override { file_.write(text_(grid_, plots_, failures)); }

 private:
  OutputFile& file_;
  const SweepGrid& grid_;
  SweepPlots plots_;
  Text text_;
};

}  // namespace

std::unique_ptr<SweepOutput> sweep_svg(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds) {
  return std::make_unique<SweepPicture>(file, grid, thresholds, sweep_figure_text);
}

std::unique_ptr<SweepOutput> sweep_html(OutputFile& file, const SweepGrid& grid, const Thresholds& thresholds) {
  return std::make_unique<SweepPicture>(file, grid, thresholds, sweep_page_text);
}

}  // namespace retinasc
