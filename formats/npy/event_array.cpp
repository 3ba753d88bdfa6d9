#include "formats/npy/event_array.hpp"

#include <fcntl.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "formats/spike_trains.hpp"
#include "support/system/descriptor.hpp"

namespace retinasc {
namespace {

/// It has the same length for any number of events.
std::string event_array_header(std::uint64_t events) {
  constexpr std::size_t length = 192;  // NumPy aligns its data to 64 bytes.
  std::string header{"\x93NUMPY\x01\0\0\0", 10};
  put_little_endian(&header[8], length - header.size(), 2);
  header += "{'descr': [('x', '<i2'), ('y', '<i2'), ('t', '<i8'), ('p', '|b1')], 'fortran_order': False, 'shape': (" +
            std::to_string(events) + ",), }";
  header.resize(length - 1, ' ');
  return header + '\n';
}

class EventArraySink final : public Sink {
 public:
  EventArraySink(OutputFile& file, const EventSensor& sensor) : file_{file}, sensor_{sensor} {
    file_.seekable_path();  // It refuses a pipe now, rather than after the run.
    file_.write(event_array_header(0));
  }

  void sample(double /*time*/, std::span<const double> /*values*/) override {}

  void spikes(std::span<const std::vector<Spike>> trains) override {
    for (const Spike& spike : trains[0]) {
      const auto [time, x, y] = sensor_.event_of(spike);
      std::array<char, 13> bytes{};
      put_little_endian(bytes.data(), x, 2);
      put_little_endian(&bytes[2], y, 2);
      put_little_endian(&bytes[4], time, 8);
      bytes[12] = spike.polarity ? 1 : 0;
      file_.write({bytes.data(), bytes.size()});
    }
    events_ += trains[0].size();
  }

  /// Only now is the number of events known.
  void finish() override {
    const std::string header = event_array_header(events_);
    const Descriptor start{open(file_.seekable_path().c_str(), O_WRONLY | O_CLOEXEC)};
    if (!start.is_open() || write(start.number(), header.data(), header.size()) != std::ssize(header))
      file_.fail(std::generic_category().message(errno));
  }

 private:
  OutputFile& file_;
  EventSensor sensor_;
  std::uint64_t events_ = 0;
};

}  // namespace

std::unique_ptr<Sink> event_array_sink(OutputFile& file, const Overview& overview) {
  return std::make_unique<EventArraySink>(file, sensor_of(overview.channels.at(0), "tonic's array", 1 << 15));
}

}  // namespace retinasc
