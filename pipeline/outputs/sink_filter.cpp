#include "pipeline/outputs/sink_filter.hpp"

namespace retinasc {
namespace {

class SinkFilter final : public Sink {
 public:
  SinkFilter(std::size_t hidden, std::size_t count, std::unique_ptr<Sink> sink)
      : hidden_{hidden}, count_{count}, sink_{std::move(sink)} {}

  void sample(double time, std::span<const double> values) override {
    sink_->sample(time, values.subspan(hidden_, count_));
  }
  void sample_frames(double time, std::span<const Frame> frames) override {
    if (frames.size() > hidden_) sink_->sample_frames(time, frames.subspan(hidden_));
  }
  // The channels that are hidden have no spikes.
  void spikes(std::span<const std::vector<Spike>> trains) override { sink_->spikes(trains); }
  void finish() override { sink_->finish(); }

 private:
  std::size_t hidden_;
  std::size_t count_;
  std::unique_ptr<Sink> sink_;
};

}  // namespace

std::unique_ptr<Sink> showing_only(std::size_t first, std::size_t count, std::unique_ptr<Sink> sink) {
  return std::make_unique<SinkFilter>(first, count, std::move(sink));
}

}  // namespace retinasc
