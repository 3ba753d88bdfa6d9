#include "formats/spike_trains.hpp"

#include <retinasc/engine/error.hpp>

namespace retinasc {

EventSensor sensor_of(const Channel& channel, const std::string& format, int longest_side) {
  const EventSensor sensor{channel.shape};
  if (std::max(sensor.width(), sensor.height()) > longest_side)
    throw InputError{format + " has room for " + Shape{longest_side, longest_side}.text() + " cells, but " +
                     channel.name + " is " + channel.shape.text() +
                     (channel.shape.channels > 1 ? ", which lie side by side" : "") + "; write .h5 or .spikes.csv"};
  return sensor;
}

}  // namespace retinasc
