#pragma once

#include <optional>
#include <vector>

#include "figures/movies/colour_scale.hpp"

namespace retinasc {

/// Makes the pictures of a run's mosaics, and learns their colour scales meanwhile. A picture holds the reduced values
/// of a frame or, for a mosaic with spikes, the ON and the OFF spikes of each cell since the picture before.
class MosaicViews {
 public:
  /// `shapes` has the `picture_shape` of each mosaic among `channels`.
  MosaicViews(const std::vector<Channel>& channels, const std::vector<Shape>& shapes);

  std::size_t size() const { return views_.size(); }

  /// Takes what `Sink::spikes` gets.
  void add_spikes(std::span<const std::vector<Spike>> trains);
  std::vector<float> next_picture(std::size_t mosaic, const Frame& frame);

  /// `spike_caption` is the text under the scale of a mosaic with spikes.
  ColourScale scale(std::size_t mosaic, const std::string& spike_caption) const;

 private:
  struct View {
    Channel mosaic;
    Shape shape;
    ValueSurvey survey;
    std::optional<std::size_t> train;
    std::vector<double> spikes;  ///< ON and then OFF for each pixel, as a mean over its channels
    bool has_off = false;
  };

  std::vector<View> views_;
};

/// The `reduced_shape` of a mosaic, but with the two channels ON and OFF if it has spikes.
Shape picture_shape(const Channel& mosaic, int width, int height);

}  // namespace retinasc
