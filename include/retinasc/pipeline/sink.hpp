#pragma once

#include <retinasc/engine/frame.hpp>
#include <retinasc/engine/spike.hpp>
#include <span>
#include <string>
#include <vector>

namespace retinasc {

/// A recorded port.
struct Channel {
  std::string name;  ///< `calcium.ca`
  std::string unit;  ///< `uM`; `1` for a plain number
  Shape shape;
  int bits = 0;             ///< of a wire, whose values are whole numbers; 0 for a port
  bool has_spikes = false;  ///< Its values count spikes, which also come one by one.
};

/// Receives the samples of a run as they are made.
class Sink {
 public:
  Sink() = default;
  Sink(const Sink&) = delete;
  Sink& operator=(const Sink&) = delete;
  virtual ~Sink() = default;

  /// One finite value for each channel, at `time` seconds. That of a mosaic is its mean.
  virtual void sample(double time, std::span<const double> values) = 0;
  /// One frame for each channel that is a mosaic, in their order. It follows each `sample` of a run that has any.
  virtual void sample_frames(double /*time*/, std::span<const Frame> /*frames*/) {}
  /// For each channel that has spikes, in their order, the new ones in order of time. None is earlier than those of an
  /// earlier call, and all up to the time of a sample come before it.
  virtual void spikes(std::span<const std::vector<Spike>> /*trains*/) {}
  /// Called after the last sample of a run that succeeded, and never after one that failed.
  virtual void finish() {}
};

}  // namespace retinasc
