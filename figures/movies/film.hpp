#pragma once

#include <vector>

#include "figures/movies/mosaic_views.hpp"
#include "formats/overview.hpp"

namespace retinasc {

/// A few reduced frames of each mosaic, spread evenly over a run. Their number and size do not grow with the run.
class Film {
 public:
  struct Strip {
    Channel mosaic;
    Shape shape;  ///< as reduced
    std::vector<std::vector<float>> frames;
  };

  explicit Film(const Overview& overview);

  /// Takes each sample, and keeps some.
  void add(double time, std::span<const Frame> frames);
  void add_spikes(std::span<const std::vector<Spike>> trains) { views_.add_spikes(trains); }

  const std::vector<double>& times() const { return times_; }
  const std::vector<Strip>& strips() const { return strips_; }
  ColourScale scale(std::size_t strip) const { return views_.scale(strip, "spikes per frame"); }

 private:
  /// Fills `strips_` and sets `intervals_`, and returns the shapes of the strips.
  std::vector<Shape> plan_strips(const std::vector<Channel>& channels);

  std::vector<double> times_;
  std::vector<Strip> strips_;
  std::int64_t last_sample_;
  std::int64_t intervals_ = 1;  ///< between the kept frames
  std::int64_t sample_ = 0;
  MosaicViews views_;
};

/// What frames.js reads.
std::string to_json(const Film& film);

}  // namespace retinasc
