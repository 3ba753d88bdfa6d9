#include "formats/tables/spike_csv.hpp"

#include <array>

#include "formats/spike_trains.hpp"
#include "support/text/escape.hpp"
#include "support/text/number_text.hpp"

namespace retinasc {
namespace {

class SpikeCsvSink final : public Sink {
 public:
  SpikeCsvSink(OutputFile& file, const std::vector<Channel>& spiking) : file_{file} {
    for (const Channel& channel : spiking) {
      ports_.push_back({',' + csv_field(channel.name), channel.shape});
      has_channels_ = has_channels_ || channel.shape.channels > 1;
    }
    file_.write(has_channels_ ? "time [s],port,x,y,p,channel\n" : "time [s],port,x,y,p\n");
  }

  void sample(double /*time*/, std::span<const double> /*values*/) override {}

  void spikes(std::span<const std::vector<Spike>> trains) override {
    for_each_in_order(trains, [this](std::size_t train, const Spike& spike) { write_row(ports_[train], spike); });
  }

 private:
  struct Port {
    std::string field;  ///< with the comma before it
    Shape shape;
  };

  void write_row(const Port& port, const Spike& spike) {
    file_.write({text_.data(), put_number(text_.data(), spike.time)});
    file_.write(port.field);
    char* end = text_.data();
    const auto put_field = [&end](int number) {
      *end++ = ',';
      end = put_number(end, number);
    };
    const Shape::Position at = port.shape.position(spike.cell);
    put_field(at.x);
    put_field(at.y);
    put_field(spike.polarity ? 1 : 0);
    if (has_channels_) put_field(at.channel);
    *end++ = '\n';
    file_.write({text_.data(), end});
  }

  OutputFile& file_;
  std::vector<Port> ports_;
  bool has_channels_ = false;
  std::array<char, 4 * number_room> text_{};
};

}  // namespace

std::unique_ptr<Sink> spike_csv_sink(OutputFile& file, const Overview& overview) {
  return std::make_unique<SpikeCsvSink>(file, spiking_among(overview.channels));
}

}  // namespace retinasc
