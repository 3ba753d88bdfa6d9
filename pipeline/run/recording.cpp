// Keeping a whole run in memory.
#include <retinasc/pipeline/pipeline.hpp>

#include "pipeline/loader/run_limits.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

class RecordingSink final : public Sink {
 public:
  /// It makes all its room at once, since a vector that grows needs up to three times its size.
  RecordingSink(const std::vector<Channel>& channels, std::size_t samples) : recording{.channels = channels} {
    recording.time.reserve(samples);
    for (const Channel& channel : channels) {
      recording.values.emplace_back().reserve(samples);
      recording.movies.emplace_back().reserve(channel.shape.is_mosaic() ? samples : 0);
    }
    recording.trains.resize(channels.size());
  }

  void sample(double time, std::span<const double> values) override {
    recording.time.push_back(time);
    for (std::size_t i = 0; i < values.size(); ++i) recording.values[i].push_back(values[i]);
  }

  void sample_frames(double /*time*/, std::span<const Frame> frames) override {
    auto frame = frames.begin();
    for (std::size_t i = 0; i < recording.channels.size(); ++i)
      if (recording.channels[i].shape.is_mosaic()) recording.movies[i].push_back(*frame++);
  }

  void spikes(std::span<const std::vector<Spike>> trains) override {
    auto train = trains.begin();
    for (std::size_t i = 0; i < recording.channels.size(); ++i)
      if (recording.channels[i].has_spikes) std::ranges::copy(*train++, std::back_inserter(recording.trains[i]));
  }

  Recording recording;
};

std::size_t place_of_channel(const std::vector<Channel>& channels, std::string_view name) {
  const Channel* channel = find_named(channels, name);
  if (channel == nullptr)
    throw InputError{"'" + std::string{name} + "' was not recorded" + suggestion(name, names_of(channels))};
  return channel - channels.data();
}

}  // namespace

const std::vector<double>& Recording::operator[](std::string_view name) const {
  return values[place_of_channel(channels, name)];
}

const std::vector<Frame>& Recording::frames(std::string_view name) const {
  return movies[place_of_channel(channels, name)];
}

const std::vector<Spike>& Recording::spikes(std::string_view name) const {
  const std::size_t place = place_of_channel(channels, name);
  if (!channels[place].has_spikes) throw InputError{"'" + std::string{name} + "' is no count of spikes"};
  return trains[place];
}

Recording Pipeline::run() const {
  RecordingSink sink{channels(), samples_to_keep(*data_, Kept::frames)};
  run({&sink});
  return std::move(sink.recording);
}

}  // namespace retinasc
