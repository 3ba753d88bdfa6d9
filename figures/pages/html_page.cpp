#include "figures/pages/html_page.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "figures/plots/appearance.hpp"
#include "support/embedded.hpp"
#include "support/text/escape.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr std::string_view page_template = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>{0}</title>
<style>
{1}</style>
</head>
<body>
<main>
<h1>{0}</h1>
{2}</main>
<script type="module">
{3}
{4}
{5}</script>
</body>
</html>
)";

std::string html_element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>", tag, xml_text(text));
}

std::string html_row(const HtmlPage::Table::Row& row, std::string_view mark) {
  std::string html = row.marked ? R"(<tr class="marked">)" : "<tr>";
  for (const std::string& cell : row.cells) {
    const bool badge = row.marked && !mark.empty() && &cell == row.cells.data();
    html += fmt::format("<td>{}{}</td>", xml_text(cell), badge ? ' ' + html_element("mark", mark) : "");
  }
  return html + "</tr>\n";
}

std::string json_numbers(const std::vector<double>& numbers) {
  std::string json;
  for (const double number : numbers) {
    if (!json.empty()) json += ',';
    json += std::isfinite(number) ? fmt::format("{}", number) : "null";
  }
  return '[' + json + ']';
}

std::string json_axis(const Figure::Axis& axis) {
  return fmt::format(R"({{"caption":{},"unit":{},"log":{}}})", json_string(axis_caption(axis)),
                     json_string(shown_unit(axis.unit)), axis.log);
}

std::string json_panel(const Figure::Panel& panel) {
  constexpr std::array styles{"solid", "dashed", "markers", "ticks"};
  std::vector<std::string> all;
  for (const Figure::Series& series : panel.series)
    all.push_back(fmt::format(R"({{"name":{},"style":"{}","colour":"{}","thinned":{},"x":{},"y":{}}})",
                              json_string(series.name), styles.at(static_cast<std::size_t>(series.style)),
                              series_colour(all.size(), panel.series.size()), series.thinned, json_numbers(series.x),
                              json_numbers(series.y)));
  return fmt::format(R"({{"y":{},"rows":{},"fromZero":{},"series":[{}]}})", json_axis(panel.y), panel.rows,
                     panel.from_zero, join(all, ",\n"));
}

}  // namespace

HtmlPage::HtmlPage(std::string_view title) : title_{xml_text(title)} {}

void HtmlPage::heading(std::string_view text) { body_ += html_element("h2", text) + '\n'; }

void HtmlPage::paragraph(std::string_view text) { body_ += html_element("p", text) + '\n'; }

void HtmlPage::note(std::string_view text) { body_ += R"(<p class="note">)" + xml_text(text) + "</p>\n"; }

void HtmlPage::warning(std::string_view text) { body_ += R"(<p class="warning">)" + xml_text(text) + "</p>\n"; }

void HtmlPage::table(const Table& table) {
  body_ += R"(<div class="card table">)";
  if (!table.caption.empty())
    body_ += fmt::format("<h3>{} {}</h3>\n", xml_text(table.caption), html_element("small", table.detail));
  body_ += "<table>\n";
  if (!table.columns.empty()) {
    body_ += "<tr>";
    for (const std::string& column : table.columns) body_ += html_element("th", column);
    body_ += "</tr>\n";
  }
  for (const Table::Row& row : table.rows) body_ += html_row(row, table.mark);
  body_ += "</table></div>\n";
}

void HtmlPage::svg(std::string_view markup) { body_ += fmt::format("<div class=\"card picture\">{}</div>\n", markup); }

void HtmlPage::figure(const Figure& figure) {
  std::vector<std::string> panels;
  panels.reserve(figure.panels.size());
  for (const Figure::Panel& panel : figure.panels) panels.push_back(json_panel(panel));
  body_ += fmt::format(R"(<figure class="card plot"><noscript>This plot needs JavaScript.</noscript>
<script type="application/json">{{"title":{},"x":{},"panels":[{}]}}</script></figure>
)",
                       json_string(figure.title), json_axis(figure.x), join(panels, ",\n"));
}

void HtmlPage::film(const Film& film) {
  body_ += fmt::format(R"(<figure class="card film"><noscript>These frames need JavaScript.</noscript>
<script type="application/json">{}</script></figure>
)",
                       to_json(film));
}

std::string HtmlPage::html() const {
  const auto& files = embedded_files();
  return fmt::format(page_template, title_, files.at("figures/pages/page.css"), body_,
                     files.at("figures/pages/plot_scale.js"), files.at("figures/pages/plot.js"),
                     files.at("figures/pages/frames.js"));
}

}  // namespace retinasc
