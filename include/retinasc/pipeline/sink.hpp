#pragma once

#include <retinasc/engine/frame.hpp>
#include <span>
#include <string>

namespace retinasc {

/// A recorded port.
struct Channel {
  std::string name;  ///< `calcium.ca`
  std::string unit;  ///< `uM`; `1` for a plain number
  Shape shape;
  int bits = 0;  ///< of a wire, whose values are whole numbers; 0 for a port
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
  /// Called after the last sample of a run that succeeded, and never after one that failed.
  virtual void finish() {}
};

}  // namespace retinasc
