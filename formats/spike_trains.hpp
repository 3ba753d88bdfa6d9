#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <retinasc/pipeline/sink.hpp>

// What the writers of spikes share.

namespace retinasc {

/// The channels whose trains `Sink::spikes` gets, in their order.
inline std::vector<Channel> spiking_among(const std::vector<Channel>& channels) {
  std::vector<Channel> spiking = channels;
  std::erase_if(spiking, [](const Channel& channel) { return !channel.has_spikes; });
  return spiking;
}

/// Calls `visit(train, spike)` for the spikes of all trains in order of time, and at equal times in that of the trains.
template <class Visit>
void for_each_in_order(std::span<const std::vector<Spike>> trains, Visit visit) {
  struct Cursor {
    const Spike* next;
    const Spike* end;
    std::size_t train;
  };
  const auto is_later = [](const Cursor& a, const Cursor& b) {
    return a.next->time != b.next->time ? a.next->time > b.next->time : a.train > b.train;
  };
  std::vector<Cursor> heap;
  for (std::size_t i = 0; i < trains.size(); ++i)
    if (!trains[i].empty()) heap.push_back({trains[i].data(), trains[i].data() + trains[i].size(), i});
  std::make_heap(heap.begin(), heap.end(), is_later);
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), is_later);
    Cursor& first = heap.back();
    visit(first.train, *first.next);
    if (++first.next == first.end)
      heap.pop_back();
    else
      std::push_heap(heap.begin(), heap.end(), is_later);
  }
}

/// A mosaic as the sensor of an event camera. That has no channels, so they lie side by side.
class EventSensor {
 public:
  struct Event {
    std::int64_t microseconds;  ///< the nearest
    int x;
    int y;
  };

  explicit EventSensor(const Shape& shape) : shape_{shape} {}

  int width() const { return shape_.is_mosaic() ? shape_.width * shape_.channels : 1; }
  int height() const { return shape_.is_mosaic() ? shape_.height : 1; }

  Event event_of(const Spike& spike) const {
    const Shape::Position at = shape_.position(spike.cell);
    return {std::llrint(spike.time * 1e6), at.x + at.channel * shape_.width, at.y};
  }

 private:
  Shape shape_;
};

/// The sensor of a channel. Throws InputError if a side is longer than `format` can address.
EventSensor sensor_of(const Channel& channel, const std::string& format, int longest_side);

/// Writes the lowest `bytes` of `value` with the lowest first, and returns their end.
inline char* put_little_endian(char* out, std::uint64_t value, int bytes) {
  for (int i = 0; i < bytes; ++i) *out++ = static_cast<char>(value >> 8 * i);
  return out;
}

}  // namespace retinasc
