#include "pipeline/sink_filter.hpp"

namespace retinasc {
namespace {

class SinkFilter final : public Sink {
 public:
  SinkFilter(std::size_t hidden, std::unique_ptr<Sink> sink) : hidden_{hidden}, sink_{std::move(sink)} {}

  void sample(double time, std::span<const double> values) override { sink_->sample(time, values.subspan(hidden_)); }
  void sample_frames(double time, std::span<const Frame> frames) override {
    if (frames.size() > hidden_) sink_->sample_frames(time, frames.subspan(hidden_));
  }
  void finish() override { sink_->finish(); }

 private:
  std::size_t hidden_;
  std::unique_ptr<Sink> sink_;
};

}  // namespace

std::unique_ptr<Sink> without_first_mosaics(std::size_t count, std::unique_ptr<Sink> sink) {
  return count == 0 ? std::move(sink) : std::make_unique<SinkFilter>(count, std::move(sink));
}

}  // namespace retinasc
