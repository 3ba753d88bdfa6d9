#include "figures/plots/spike_summary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "formats/spike_trains.hpp"

namespace retinasc {
namespace {

constexpr int most_raster_rows = 64;
constexpr double most_fine_bins = 5000;
constexpr double shortest_binned_interval = 1e-6;  // s. Shorter ones count as this.
constexpr int interval_bins_in_a_decade = 20;
constexpr int interval_decades = 15;

/// At least 1, and none for what only rounding leaves over.
std::size_t bins_to_cover(double duration, double width) {
  return static_cast<std::size_t>(std::max(1.0, std::ceil(duration / width - 1e-6)));
}

/// How many of `bins` to merge into one, so that it is likely to hold several spikes.
std::size_t bins_to_merge(std::size_t bins, std::uint64_t spikes) {
  const std::uint64_t wanted = std::clamp<std::uint64_t>(spikes / 30, 12, 500);
  for (std::size_t power = 1;; power *= 10)
    for (const std::size_t factor : {power, 2 * power, 5 * power})
      if (bins <= factor * wanted) return factor;
}

}  // namespace

SpikeSummary::SpikeSummary(Channel port, double duration, std::size_t most_marks)
    : port_{std::move(port)},
      duration_{std::max(duration, 1e-9)},
      most_marks_{most_marks},
      fine_width_{std::pow(10, std::ceil(std::log10(duration_ / most_fine_bins)))},
      interval_bins_(std::size_t{interval_bins_in_a_decade} * interval_decades),
      last_times_(port_.shape.cells(), -1),
      rows_(port_.shape.cells(), -1) {
  for (std::vector<double>& bins : fine_bins_) bins.resize(bins_to_cover(duration_, fine_width_));
  choose_rows();
}

void SpikeSummary::choose_rows() {
  if (rows_.size() <= most_raster_rows) {
    std::iota(rows_.begin(), rows_.end(), 0);
    raster_ = {"", static_cast<int>(rows_.size())};
    return;
  }
  const auto [height, width, channels] = port_.shape;
  const bool across = width >= height;
  raster_ = {across ? "y = " + std::to_string(height / 2) : "x = " + std::to_string(width / 2),
             std::max(width, height)};
  for (int row = 0; row < raster_.rows; row += (raster_.rows + most_raster_rows - 1) / most_raster_rows) {
    const std::size_t x = across ? row : width / 2;
    const std::size_t y = across ? height / 2 : row;
    rows_[(y * width + x) * channels] = row;
  }
}

void SpikeSummary::add(std::span<const Spike> spikes) {
  if (!first_time_ && !spikes.empty()) first_time_ = spikes[0].time;
  for (const Spike& spike : spikes) {
    const std::size_t polarity = spike.polarity ? 1 : 0;
    ++counts_[polarity];
    std::vector<double>& bins = fine_bins_[polarity];
    ++bins[std::min(static_cast<std::size_t>(spike.time / fine_width_), bins.size() - 1)];
    if (const double last = std::exchange(last_times_[spike.cell], spike.time); last >= 0) {
      const double decades = std::log10(std::max(1.0, (spike.time - last) / shortest_binned_interval));
      // Regular trains often have an interval at the edge of a bin, which rounding must not split between two.
      const auto bin = static_cast<std::size_t>(decades * interval_bins_in_a_decade + 1e-4);
      ++interval_bins_[std::min(bin, interval_bins_.size() - 1)];
    }
    if (rows_[spike.cell] >= 0) add_mark(spike);
  }
}

// Every spike of the run has the same chance to be kept, so the raster's density still follows the rate.
void SpikeSummary::add_mark(const Spike& spike) {
  if (chance_() % raster_.one_in != 0) return;
  raster_.marks.push_back({spike.time, rows_[spike.cell], spike.polarity});
  if (raster_.marks.size() <= most_marks_) return;
  std::erase_if(raster_.marks, [this](const Raster::Mark&) { return chance_() % 2 == 0; });
  raster_.one_in *= 2;
}

SpikeSummary::Histogram SpikeSummary::times(bool polarity) const {
  const std::vector<double>& fine = fine_bins_[polarity ? 1 : 0];
  const std::size_t merged = bins_to_merge(fine.size(), count());
  Histogram histogram;
  for (std::size_t i = 0; i < fine.size(); ++i) {
    // A remainder of under half a bin joins the bin before, since one spike in it would make a false peak of rate.
    if (i == 0 || (i % merged == 0 && duration_ / fine_width_ >= static_cast<double>(2 * i + merged) / 2)) {
      histogram.edges.push_back(static_cast<double>(i) * fine_width_);
      histogram.counts.push_back(0);
    }
    histogram.counts.back() += fine[i];
  }
  histogram.edges.push_back(duration_);
  return histogram;
}

SpikeSummary::Histogram SpikeSummary::intervals() const {
  const auto is_filled = [](double spikes) { return spikes > 0; };
  const auto first = std::find_if(interval_bins_.begin(), interval_bins_.end(), is_filled);
  if (first == interval_bins_.end()) return {};
  const auto end = std::find_if(interval_bins_.rbegin(), interval_bins_.rend(), is_filled).base();
  Histogram histogram{.counts = {first, end}};
  for (auto bin = first - interval_bins_.begin(); bin <= end - interval_bins_.begin(); ++bin)
    histogram.edges.push_back(shortest_binned_interval *
                              std::pow(10, static_cast<double>(bin) / interval_bins_in_a_decade));
  return histogram;
}

SpikeSummaries::SpikeSummaries(const Overview& overview, std::size_t most_marks) {
  const std::vector<Channel> spiking = spiking_among(overview.channels);
  for (const Channel& port : spiking)
    ports.emplace_back(port, overview.duration, std::max<std::size_t>(most_marks / spiking.size(), 50));
}

void SpikeSummaries::add(std::span<const std::vector<Spike>> trains) {
  for (std::size_t i = 0; i < trains.size(); ++i) ports[i].add(trains[i]);
}

}  // namespace retinasc
