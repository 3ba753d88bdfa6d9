#include <algorithm>
#include <cmath>
#include <random>

#include "figures/pages/html_page.hpp"
#include "figures/plots/appearance.hpp"
#include "figures/plots/axis_scale.hpp"
#include "figures/plots/spike_summary.hpp"
#include "figures/plots/trace_thinner.hpp"
#include "figures/plots/traces.hpp"
#include "figures/wiring/wiring.hpp"
#include "figures/wiring/wiring_layout.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

TEST(TraceThinner, KeepsAShortTraceWhole) {
  const std::vector<double> values{3, 3, 1, 2, 5, 4, 4, 4};
  TraceThinner thinner{2};
  for (std::size_t i = 0; i < values.size(); ++i) thinner.add(static_cast<double>(i), values[i]);
  EXPECT_EQ(thinner.series("").y, values);
  EXPECT_FALSE(thinner.series("").thinned);
}

TEST(TraceThinner, KeepsTheEndsAndOneSamplePeaks) {
  std::vector<double> values(100'001);
  values[12'345] = 7;
  values[12'346] = -3;
  TraceThinner thinner{50};
  for (std::size_t i = 0; i < values.size(); ++i) thinner.add(static_cast<double>(i), values[i]);
  const Figure::Series series = thinner.series("");
  EXPECT_TRUE(series.thinned);
  EXPECT_LE(series.x.size(), 202U);
  EXPECT_TRUE(std::is_sorted(series.x.begin(), series.x.end()));
  EXPECT_EQ(series.x.front(), 0);
  EXPECT_EQ(series.x.back(), 100'000);
  EXPECT_EQ(series.x.at(std::find(series.y.begin(), series.y.end(), 7) - series.y.begin()), 12'345);
  EXPECT_EQ(series.x.at(std::find(series.y.begin(), series.y.end(), -3) - series.y.begin()), 12'346);
}

std::string tick_labels(double low, double high, bool log = false) {
  std::string labels;
  for (const auto& tick : AxisScale{{low, high}, log, 0}.ticks(5))
    if (!tick.label.empty()) labels += (labels.empty() ? "" : " ") + tick.label;
  return labels;
}

TEST(SpikeSummary, ThinsItsRasterEvenlyAndCountsEverySpike) {
  SpikeSummary summary{{"a.spikes", "1", {10, 200}, 0, true}, 10, 2000};
  const std::uint32_t middle_row = 5 * 200;
  for (int i = 0; i < 100'000; ++i)
    summary.add(std::vector<Spike>{{(i + 0.5) * 1e-4, middle_row + 8}, {(i + 0.5) * 1e-4, 8, false}});
  const SpikeSummary::Raster& raster = summary.raster();
  EXPECT_EQ(raster.line, "y = 5");
  EXPECT_EQ(raster.one_in, 64);
  const auto early = std::ranges::count_if(raster.marks, [](const auto& mark) { return mark.time < 5; });
  EXPECT_NEAR(static_cast<double>(early), 50'000 / 64.0, 4 * 28);  // four binomial SDs
  EXPECT_NEAR(static_cast<double>(std::ssize(raster.marks) - early), 50'000 / 64.0, 4 * 28);
  EXPECT_TRUE(std::ranges::all_of(raster.marks, [](const auto& mark) { return mark.row == 8 && mark.polarity; }));
  EXPECT_EQ(summary.times(false).counts, std::vector<double>(500, 200));
  EXPECT_THAT(summary.intervals().counts, ElementsAre(2 * 99'999));
}

TEST(AxisScale, TicksAreRound) {
  EXPECT_EQ(tick_labels(0, 10), "0 2 4 6 8 10");
  EXPECT_EQ(tick_labels(-0.13, 0.31), "−0.1 0.0 0.1 0.2 0.3");
  EXPECT_EQ(tick_labels(0, 1.6e-7), "0 0.5×10⁻⁷ 1.0×10⁻⁷ 1.5×10⁻⁷");
  EXPECT_EQ(tick_labels(999.9999985, 1000.0000015), "999.999999 1000.000000 1000.000001");
  EXPECT_EQ(tick_labels(0.01, 100, true), "10⁻² 10⁻¹ 10⁰ 10¹ 10²");
  EXPECT_EQ(tick_labels(1, 1e9, true), "10⁰ 10² 10⁴ 10⁶ 10⁸");
  EXPECT_EQ(tick_labels(19, 41, true), "20 25 30 35 40");
}

TEST(AxisScale, RoundingIsNotBlownUpIntoASignal) {
  EXPECT_EQ(tick_labels(20, 20 + 1e-14), "18 19 20 21 22");
  EXPECT_EQ(tick_labels(0, 5e-324), "−1.0 −0.5 0.0 0.5 1.0");
}

TEST(Appearance, ShowsUnitsAndLongNames) {
  EXPECT_EQ(shown_unit("1/(uM s)"), "1/(µM s)");
  EXPECT_EQ(shown_unit("lum"), "lum");
  EXPECT_EQ(shortened("µµµ.calcium.ca", 7), "µµµ….ca");
}

TEST(Figure, ChannelsOfOneUnitShareAPanel) {
  const Figure figure = time_figure("", {{"a", "uM"}, {"b", "pA"}, {"c", "uM"}}, {{"a"}, {"b"}, {"c"}});
  ASSERT_EQ(figure.panels.size(), 2U);
  EXPECT_EQ(figure.panels[0].series.at(1).name, "c");
  EXPECT_EQ(axis_caption(figure.panels[1].y), "Current (pA)");
}

TEST(Figure, PlainNumbersShareAPanelOnlyIfTheirSizesAreAlike) {
  const Figure figure = time_figure("", {{"a", "1"}, {"b", "1"}, {"c", "1"}, {"d", "1"}, {"e", "s"}},
                                    {{"a", {0}, {2000}}, {"b", {0}, {0.5}}, {"c", {0}, {-3}}, {"d", {0}, {0}}, {"e"}});
  ASSERT_EQ(figure.panels.size(), 3U);
  EXPECT_EQ(figure.panels[0].series.at(1).name, "d");
  EXPECT_EQ(figure.panels[1].series.at(1).name, "c");
  EXPECT_EQ(axis_caption(figure.panels[2].y), "Duration (s)");
}

TEST(Figure, PointsThatCannotBeDrawnLeaveGaps) {
  const Figure figure{.panels = {{.y = {.log = true}, .series = {{"", {0, 1, 2, 3, 4}, {1, 1, 0, NAN, 1}}}}}};
  EXPECT_THAT(to_svg(figure), testing::ContainsRegex(R"(d="M[0-9.]+ 152.00h0L[0-9.]+ 152.00M652.00 152.00h0")"));
  HtmlPage page{""};
  page.figure(figure);
  EXPECT_THAT(page.html(), HasSubstr(R"("y":[1,1,0,null,1])"));
}

/// A flash into a file stage with a loop, and a sum after it.
Overview looped_cell() {
  return {.title = "loop",
          .stages = {{"both", "sum", "", {"a"}, {"out"}},
                     {"cell.calcium", "calcium", "", {"cgmp"}, {"ca"}},
                     {"cell.cgmp", "cgmp", "", {"ca", "light"}, {"cgmp"}},
                     {"light", "flash", "", {}, {"out"}}},
          .wires = {{"cell.calcium", "ca", "cell.cgmp", "ca", "uM"},
                    {"cell.cgmp", "cgmp", "cell.calcium", "cgmp", "uM"},
                    {"cell.cgmp", "cgmp", "both", "a", "1"},
                    {"light", "out", "cell.cgmp", "light", "1/s"}}};
}

TEST(Wiring, TextFollowsTheSignal) {
  EXPECT_EQ(wiring_text(looped_cell()), R"(light (flash)
  out -> cell.cgmp.light  [1/s]
cell.cgmp (cgmp)
  cgmp -> cell.calcium.cgmp  [µM]
  cgmp -> both.a
cell.calcium (calcium)
  ca -> cell.cgmp.ca  [µM]  (feedback)
both (sum)
)");
}

TEST(Wiring, DotHasClustersAndDashedFeedback) {
  EXPECT_THAT(wiring_dot(looped_cell()),
              AllOf(HasSubstr(R"(subgraph "cluster_cell" { label="cell"; "cell.cgmp" [label="cgmp\ncgmp"]; })"),
                    HasSubstr(R"dot("cell.calcium" -> "cell.cgmp" [label="ca → ca (µM)", style=dashed)dot")));
}

TEST(Wiring, SvgNamesFramesStagesAndWires) {
  EXPECT_THAT(wiring_svg(looped_cell()), AllOf(HasSubstr(">cell</text>"), HasSubstr(">flash</text>"),
                                               HasSubstr("<title>light.out → cell.cgmp.light (1/s)</title>")));
}

Overview tangled_pipeline(std::size_t stages, unsigned seed) {
  std::mt19937 random{seed};
  const std::vector<std::string> files{"", "", "a.", "a.inner.", "b."};
  Overview overview;
  for (std::size_t i = 0; i < stages; ++i)
    overview.stages.push_back({files[random() % files.size()] + std::to_string(i), "sum", "", {"a", "b"}, {"x", "y"}});
  for (const Overview::Stage& stage : overview.stages)
    for (const std::string& input : stage.inputs)
      if (random() % 4 != 0)
        overview.wires.push_back(
            {overview.stages[random() % stages].name, stage.outputs[random() % 2], stage.name, input});
  return overview;
}

bool boxes_overlap(const WiringLayout::Box& a, const WiringLayout::Box& b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/// The straight pieces of a wire, each `thickness` to either side.
std::vector<WiringLayout::Box> pieces_of(const WiringLayout::Route& route, double thickness) {
  std::vector<WiringLayout::Box> pieces;
  for (std::size_t i = 1; i < route.points.size(); ++i) {
    const auto [left, right] = std::minmax(route.points[i - 1].x, route.points[i].x);
    const auto [top, bottom] = std::minmax(route.points[i - 1].y, route.points[i].y);
    pieces.push_back({left - thickness, top - thickness, right + thickness, bottom + thickness});
  }
  return pieces;
}

bool run_along_each_other(const WiringLayout::Route& first, const WiringLayout::Route& second) {
  for (const auto& a : pieces_of(first, 0.5))
    for (const auto& b : pieces_of(second, 0.5))
      if (boxes_overlap(a, b) && (std::min(a.right, b.right) - std::max(a.left, b.left) > 1 ||
                                  std::min(a.bottom, b.bottom) - std::max(a.top, b.top) > 1))
        return true;
  return false;
}

TEST(Wiring, BoxesStayClearOfWiresOfEachOtherAndOfForeignFrames) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Overview overview = tangled_pipeline(1 + seed, seed);
    const WiringLayout layout = lay_out_wiring(overview);
    for (std::size_t i = 0; i < layout.boxes.size(); ++i) {
      const auto touches = [&](const WiringLayout::Box& other) { return boxes_overlap(layout.boxes[i], other); };
      EXPECT_EQ(std::ranges::count_if(layout.boxes, touches), 1);
      for (const auto& route : layout.routes) EXPECT_TRUE(std::ranges::none_of(pieces_of(route, 0), touches));
      for (const auto& frame : layout.frames)
        EXPECT_EQ(touches(frame.box), overview.stages[i].name.starts_with(frame.name + '.'));
    }
  }
}

TEST(Wiring, WiresFromDifferentOutputsNeverMerge) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const std::vector<WiringLayout::Route> routes = lay_out_wiring(tangled_pipeline(20, seed)).routes;
    for (const auto& a : routes) {
      for (const auto& b : routes) {
        const bool same_output = a.points[0].x == b.points[0].x && a.points[0].y == b.points[0].y;
        ASSERT_TRUE(same_output || !run_along_each_other(a, b)) << "seed " << seed;
      }
    }
  }
}

TEST(Wiring, AChainOfAThousandStagesIsOneRow) {
  Overview overview;
  for (int i = 0; i < 1000; ++i) {
    overview.stages.push_back({std::to_string(i), "gain", "", {"in"}, {"out"}});
    if (i > 0) overview.wires.push_back({std::to_string(i - 1), "out", std::to_string(i), "in"});
  }
  const WiringLayout layout = lay_out_wiring(overview);
  EXPECT_EQ(layout.boxes.back().top, layout.boxes.front().top);
  EXPECT_TRUE(std::ranges::is_sorted(layout.boxes, {}, &WiringLayout::Box::left));
}

}  // namespace
}  // namespace retinasc
