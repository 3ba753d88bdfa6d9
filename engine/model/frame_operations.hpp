#pragma once

#include <optional>
#include <retinasc/engine/frame.hpp>

#include "engine/model/ticks.hpp"

namespace retinasc {

/// The frames of one run, asked for in order of time.
class FrameStream {
 public:
  struct Piece {
    Frame frame;  ///< all finite
    Ticks until = never;
  };

  virtual ~FrameStream() = default;
  /// The frame that shows at `time`, and when the next replaces it. `time` never decreases, but may skip frames. Bad
  /// data throws InputError.
  virtual Piece from(Ticks time) = 0;
};

/// Where frames come from. Making one is cheap: it finds the shape, and leaves the frames to its streams.
class FrameSource {
 public:
  virtual ~FrameSource() = default;
  virtual Shape shape() const = 0;
  /// When its last frame ends, in s, if it has a last. That frame holds from then on.
  virtual std::optional<double> duration() const { return std::nullopt; }
  /// `key` names a random stream of the stage's own; see random.hpp.
  virtual std::unique_ptr<FrameStream> open(double key) const = 0;
};

/// `x = 3, y = 7`, for a message.
std::string cell_name(const Shape& shape, std::size_t cell);

}  // namespace retinasc
