#pragma once

#include <array>
#include <optional>
#include <random>
#include <vector>

#include "formats/overview.hpp"

namespace retinasc {

/// What figures show of one port's spikes, in memory that does not grow with their number.
class SpikeSummary {
 public:
  /// Counts in bins, with one edge more than there are counts.
  struct Histogram {
    std::vector<double> edges;
    std::vector<double> counts;
  };

  /// The spikes of up to 64 cells. Of a larger mosaic they lie on a line through the middle of its first channel, along
  /// its longer side.
  struct Raster {
    struct Mark {
      double time;
      int row;
      bool polarity;
    };

    std::string line;  ///< such as `y = 12`; empty if the rows are all the cells, in the order of a Frame
    int rows = 1;      ///< The numbers are below this, and not all need be shown.
    std::vector<Mark> marks;
    std::size_t one_in = 1;  ///< Above 1, the marks are a random choice of one spike in so many.
  };

  SpikeSummary(Channel port, double duration, std::size_t most_marks);

  void add(std::span<const Spike> spikes);

  const Channel& port() const { return port_; }
  double duration() const { return duration_; }
  std::uint64_t count(bool polarity) const { return counts_[polarity ? 1 : 0]; }
  std::uint64_t count() const { return counts_[0] + counts_[1]; }
  std::optional<double> first_time() const { return first_time_; }
  const Raster& raster() const { return raster_; }
  /// Over the run, in up to 500 bins of a round width, which is greater where there are few spikes.
  Histogram times(bool polarity) const;
  /// Between each cell's successive spikes of either polarity, in bins of equal ratio; empty if there were none.
  Histogram intervals() const;

 private:
  void choose_rows();
  void add_mark(const Spike& spike);

  Channel port_;
  double duration_;
  std::size_t most_marks_;
  std::array<std::uint64_t, 2> counts_{};  ///< by polarity, like `fine_bins_`
  std::optional<double> first_time_;
  double fine_width_;  ///< s
  std::array<std::vector<double>, 2> fine_bins_;
  std::vector<double> interval_bins_;
  std::vector<double> last_times_;  ///< by cell; negative before its first spike
  std::vector<int> rows_;           ///< by cell; negative if it is not in the raster
  Raster raster_;
  std::minstd_rand chance_;
};

/// One for each channel of a run that has spikes.
struct SpikeSummaries {
  /// The ports share `most_marks` for their rasters.
  SpikeSummaries(const Overview& overview, std::size_t most_marks);

  /// Takes what `Sink::spikes` gets.
  void add(std::span<const std::vector<Spike>> trains);

  std::vector<SpikeSummary> ports;
};

}  // namespace retinasc
