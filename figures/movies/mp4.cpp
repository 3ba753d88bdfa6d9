#include "figures/movies/mp4.hpp"

#include <fmt/format.h>

#include <cmath>
#include <fstream>
#include <retinasc/engine/error.hpp>
#include <utility>

#include "figures/movies/mosaic_views.hpp"
#include "figures/movies/reduced_frame.hpp"
#include "figures/movies/video_picture.hpp"
#include "figures/plots/trace_thinner.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// Up to 60 Hz every sample is shown, and beyond that no more than 50 a second.
std::int64_t samples_per_video_frame(double sample) {
  return sample > 1 / 60.5 ? 1 : std::llround(std::ceil(0.02 / sample - 1e-6));
}

/// Players seek badly in a video of fewer than 10 frames a second.
VideoTiming video_timing(double period) { return {period, std::llround(std::ceil(10 * period - 1e-6))}; }

/// The colour scales depend on the whole run, so reduced frames wait in a file until it ends.
class Mp4Sink final : public Sink {
 public:
  Mp4Sink(OutputFile& file, const Overview& overview)
      : file_{file},
        destination_{file_.seekable_path()},
        spool_{file.path()},  // It is never committed. It lies beside the output because /tmp may be memory.
        picture_{overview.title, mosaics_among(overview.channels)},
        views_{overview.channels, picture_.shapes()},
        stride_{samples_per_video_frame(overview.sample)},
        timing_{video_timing(static_cast<double>(stride_) * overview.sample)} {
    std::size_t trains = 0;
    for (std::size_t i = 0; i < overview.channels.size() && scalars_.size() < VideoPicture::most_traces; ++i) {
      const Channel& channel = overview.channels[i];
      if (!channel.shape.is_mosaic()) scalars_.push_back({channel, channel.has_spikes ? trains : i});
      if (channel.has_spikes) ++trains;
    }
  }

  void sample(double time, std::span<const double> values) override {
    for (Scalar& scalar : scalars_)
      scalar.trace.add(time, scalar.channel.has_spikes ? std::exchange(scalar.new_spikes, 0) : values[scalar.index]);
  }

  void spikes(std::span<const std::vector<Spike>> trains) override {
    views_.add_spikes(trains);
    for (Scalar& scalar : scalars_) {
      if (!scalar.channel.has_spikes) continue;
      for (const Spike& spike : trains[scalar.index]) scalar.new_spikes += spike.polarity ? 1 : -1;
    }
  }

  void sample_frames(double /*time*/, std::span<const Frame> frames) override {
    if (samples_++ % stride_ != 0) return;
    for (std::size_t i = 0; i < frames.size(); ++i) {
      const std::vector<float> values = views_.next_picture(i, frames[i]);
      spool_.write({reinterpret_cast<const char*>(values.data()), std::span{values}.size_bytes()});
    }
  }

  void finish() override {
    const std::string spike_caption = "spikes in " + readable(timing_.period * 1000, 4) + " ms";
    for (std::size_t i = 0; i < views_.size(); ++i) picture_.set_scale(i, views_.scale(i, spike_caption));
    for (const Scalar& scalar : scalars_) picture_.add_trace(scalar.channel, scalar.trace.series(""));
    std::ifstream spooled{spool_.seekable_path(), std::ios::binary};
    VideoEncoder encoder{destination_, picture_.format(), timing_};
    for (std::int64_t sample = 0; sample < samples_; sample += stride_) {
      draw_next_frames(spooled);
      picture_.draw_cursor(static_cast<double>(sample) / std::max(1.0, static_cast<double>(samples_ - 1)));
      if (!encoder.add(picture_.pixels())) break;
    }
    if (const auto problem = encoder.finish()) file_.fail(*problem);
  }

 private:
  struct Scalar {
    Channel channel;
    std::size_t index;  ///< among the values or, if it has spikes, among the trains
    TraceThinner trace{1000};
    double new_spikes = 0;  ///< since the last sample, with OFF counted as -1
  };

  void draw_next_frames(std::istream& spooled) {
    const std::vector<Shape> shapes = picture_.shapes();
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      std::vector<float> values(shapes[i].cells());
      if (!spooled.read(reinterpret_cast<char*>(values.data()), std::ssize(std::as_bytes(std::span{values}))))
        file_.fail("its frames cannot be read back");
      picture_.draw_frame(i, values);
    }
  }

  OutputFile& file_;
  std::filesystem::path destination_;
  OutputFile spool_;
  std::vector<Scalar> scalars_;
  VideoPicture picture_;
  MosaicViews views_;
  std::int64_t stride_;
  VideoTiming timing_;
  std::int64_t samples_ = 0;
};

}  // namespace

std::unique_ptr<Sink> mp4_sink(OutputFile& file, const Overview& overview) {
  const std::size_t mosaics = mosaics_among(overview.channels).size();
  if (mosaics == 0)
    throw InputError{"an MP4 shows mosaics, and none is recorded; for single cells, write .html or .svg"};
  if (mosaics > VideoPicture::most_mosaics)
    throw InputError{fmt::format("an MP4 has room for {} mosaics, not {}; name fewer under 'record'",
                                 VideoPicture::most_mosaics, mosaics)};
  require_video_encoder();
  return std::make_unique<Mp4Sink>(file, overview);
}

}  // namespace retinasc
