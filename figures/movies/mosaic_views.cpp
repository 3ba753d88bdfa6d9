#include "figures/movies/mosaic_views.hpp"

#include <utility>

#include "figures/movies/reduced_frame.hpp"

namespace retinasc {

Shape picture_shape(const Channel& mosaic, int width, int height) {
  Shape shape = reduced_shape(mosaic.shape, width, height);
  if (mosaic.has_spikes) shape.channels = 2;
  return shape;
}

MosaicViews::MosaicViews(const std::vector<Channel>& channels, const std::vector<Shape>& shapes) {
  std::size_t trains = 0;
  for (const Channel& channel : channels) {
    if (channel.has_spikes) ++trains;
    if (!channel.shape.is_mosaic()) continue;
    View& view = views_.emplace_back(View{channel, shapes[views_.size()]});
    if (!channel.has_spikes) continue;
    view.train = trains - 1;
    view.spikes.resize(2 * channel.shape.cells() / channel.shape.channels);
  }
}

void MosaicViews::add_spikes(std::span<const std::vector<Spike>> trains) {
  for (View& view : views_) {
    if (!view.train) continue;
    const auto channels = static_cast<std::uint32_t>(view.mosaic.shape.channels);
    const double weight = 1.0 / channels;
    for (const Spike& spike : trains[*view.train]) {
      view.spikes[spike.cell / channels * 2 + (spike.polarity ? 0 : 1)] += weight;
      view.has_off = view.has_off || !spike.polarity;
    }
  }
}

std::vector<float> MosaicViews::next_picture(std::size_t mosaic, const Frame& frame) {
  View& view = views_[mosaic];
  const auto take_spikes = [&view] {
    return Frame{{view.mosaic.shape.height, view.mosaic.shape.width, 2},
                 std::exchange(view.spikes, std::vector<double>(view.spikes.size()))};
  };
  std::vector<float> picture = reduce_frame(view.train ? take_spikes() : frame, view.shape);
  view.survey.add(picture);
  return picture;
}

ColourScale MosaicViews::scale(std::size_t mosaic, const std::string& spike_caption) const {
  const View& view = views_[mosaic];
  return view.train ? view.survey.spike_scale(view.has_off, spike_caption) : view.survey.scale(view.mosaic);
}

}  // namespace retinasc
