#include "studies/fit/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/pages/html_page.hpp"
#include "figures/plots/trace_thinner.hpp"
#include "pipeline/loader/pipeline_data.hpp"
#include "support/text/text.hpp"
#include "support/text/text_table.hpp"

namespace retinasc {
namespace fitting {
namespace {

std::string error_text(double error) {
  if (std::isnan(error)) return "at bound";
  return std::isinf(error) ? "undetermined" : readable(error, 2);
}

TextTable estimate_table(const FitResult& result) {
  TextTable table{{"Parameter", "Start", "Fitted", "Standard error", "Unit"}};
  for (const FitResult::Estimate& estimate : result.estimates)
    table.rows.push_back({estimate.name, readable(estimate.start, 5), readable(estimate.value, 5),
                          error_text(estimate.error), estimate.unit == "1" ? "" : estimate.unit});
  return table;
}

TextTable score_table(const FitResult& result) {
  TextTable table{{"Trace", "R² fitted", "R² held out"}};
  const auto text = [](double r_squared) { return std::isnan(r_squared) ? "-" : fmt::format("{:.4f}", r_squared); };
  const auto add = [&](const std::string& name, const FitResult::Score& score) {
    table.rows.push_back({name, text(score.fitted), text(score.held_out)});
  };
  for (const FitResult::Trace& trace : result.traces) add(trace.name, trace.r_squared);
  if (result.traces.size() > 1) add("all", result.r_squared);
  return table;
}

std::string starts_text(const FitResult& result) {
  return fmt::format("{} of {} starts reached this fit.", result.starts_at_best, result.starts);
}

HtmlPage::Table page_table(const TextTable& text) {
  HtmlPage::Table table{.columns = text.header};
  for (const std::vector<std::string>& cells : text.rows) table.rows.push_back({cells});
  return table;
}

/// The rows of one kind, thinned, with a gap wherever rows of the other kind lie between.
Figure::Series stretches(const std::string& name, const FitResult::Trace& trace, const std::vector<double>& values,
                         bool held_out) {
  constexpr std::size_t buckets = 1000;
  Figure::Series series{name};
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (trace.held_out[row] != held_out) continue;
    TraceThinner thinner{buckets};
    for (; row < values.size() && trace.held_out[row] == held_out; ++row) thinner.add(trace.time[row], values[row]);
    const Figure::Series part = thinner.series(name);
    if (!series.x.empty()) {
      series.x.push_back(part.x[0]);
      series.y.push_back(NAN);
    }
    series.x.insert(series.x.end(), part.x.begin(), part.x.end());
    series.y.insert(series.y.end(), part.y.begin(), part.y.end());
    series.thinned = series.thinned || part.thinned;
  }
  return series;
}

Figure overlay(const FitResult::Trace& trace) {
  std::vector<double> misfit(trace.time.size());
  std::ranges::transform(trace.recorded, trace.model, misfit.begin(), std::minus{});
  TraceThinner model{1000};
  for (std::size_t row = 0; row < misfit.size(); ++row) model.add(trace.time[row], trace.model[row]);

  Figure::Panel values{{"recording and model", trace.unit}, {stretches("recorded", trace, trace.recorded, false)}};
  Figure::Panel residuals{{"residual", trace.unit}, {stretches("fitted", trace, misfit, false)}};
  if (std::find(trace.held_out.begin(), trace.held_out.end(), true) != trace.held_out.end()) {
    values.series.push_back(stretches("held out", trace, trace.recorded, true));
    residuals.series.push_back(stretches("held out", trace, misfit, true));
  }
  values.series.push_back(model.series("model"));
  return {"", {"time", "s"}, {values, residuals}};
}

}  // namespace

std::string summary(const FitResult& result) {
  return (result.estimates.empty() ? "" : estimate_table(result).plain() + '\n') + score_table(result).plain() +
         (result.starts > 1 ? '\n' + starts_text(result) + '\n' : "");
}

}  // namespace fitting

std::string FitResult::html() const {
  HtmlPage page{"Fit of " + pipeline.data().title};
  for (const std::string& warning : warnings) page.warning(warning);
  if (!estimates.empty()) {
    page.heading("Values");
    page.table(fitting::page_table(fitting::estimate_table(*this)));
    page.note("Standard errors allow for autocorrelated residuals, but not for a model of the wrong form.");
    if (starts > 1) page.note(fitting::starts_text(*this));
  }
  page.heading("Variance explained");
  page.table(fitting::page_table(fitting::score_table(*this)));
  for (const Trace& trace : traces) {
    page.heading(trace.name);
    page.figure(fitting::overlay(trace));
  }
  return page.html();
}

}  // namespace retinasc
