// After the lines of the header come words of 32 bits, whose top 4 bits give their type. An event's word holds the low
// 6 bits of its time in microseconds, and a word of its own gives the upper 28 bits whenever they change.
#include "formats/evt/evt2.hpp"

#include <array>
#include <retinasc/engine/error.hpp>

#include "formats/spike_trains.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr int evt2_longest_side = 1 << 11;
constexpr double evt2_longest_run = 17179;  // s: 2^34 us
constexpr std::uint32_t evt2_time_high = 8U << 28;

class Evt2Sink final : public Sink {
 public:
  Evt2Sink(OutputFile& file, const EventSensor& sensor) : file_{file}, sensor_{sensor} {
    const std::string width = std::to_string(sensor.width());
    const std::string height = std::to_string(sensor.height());
    file_.write("% evt 2.0\n% format EVT2;height=" + height + ";width=" + width + "\n% geometry " + width + 'x' +
                height + "\n% end\n");
    // The first byte of a later time could be '%', which readers would take for one more line of the header.
    put(evt2_time_high);
  }

  void sample(double /*time*/, std::span<const double> /*values*/) override {}

  void spikes(std::span<const std::vector<Spike>> trains) override {
    for (const Spike& spike : trains[0]) {
      const auto [time, x, y] = sensor_.event_of(spike);
      if (time >> 6 != upper_time_) {
        upper_time_ = time >> 6;
        put(evt2_time_high | upper_time_);
      }
      put((spike.polarity ? 1 << 28 : 0) | (time & 63) << 22 | x << 11 | y);
    }
  }

 private:
  void put(std::uint64_t word) {
    std::array<char, 4> bytes{};
    file_.write({bytes.data(), put_little_endian(bytes.data(), word, 4)});
  }

  OutputFile& file_;
  EventSensor sensor_;
  std::int64_t upper_time_ = 0;
};

}  // namespace

std::unique_ptr<Sink> evt2_sink(OutputFile& file, const Overview& overview) {
  if (overview.duration > evt2_longest_run)
    throw InputError{"the times of EVT 2.0 end at " + readable(evt2_longest_run) + " s, but the run lasts " +
                     readable(overview.duration) + " s; shorten simulation.duration, or write .h5 or .npy"};
  return std::make_unique<Evt2Sink>(file, sensor_of(overview.channels.at(0), "EVT 2.0", evt2_longest_side));
}

}  // namespace retinasc
