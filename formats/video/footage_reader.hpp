#pragma once

#include <retinasc/engine/frame.hpp>
#include <retinasc/engine/model.hpp>

#include "formats/video/footage.hpp"

namespace retinasc {

/// How pixels become light.
struct LightLevels {
  double black = 0;  ///< in `unit`
  double white = 0;
  int channels = 1;  ///< 1 for luminance, 3 for red, green and blue
  Unit unit = "1/s";

  /// Declares `white`, `black` and `colour` as the last parameters of a stage, and sets them all.
  static LightLevels declare_and_set(Model& m, const Parameters& parameters);
};

enum class Pacing {
  by_time,    ///< frames at the footage's rate, repeated or dropped where its own are uneven
  as_stored,  ///< each frame once
};

/// How many frames a reader gives.
inline std::size_t frame_count(const Footage& footage, Pacing pacing) {
  return pacing == Pacing::by_time ? footage.timed_frames : footage.stored_frames;
}

/// Decodes footage into linear light at its own size, through an ffmpeg that lives as long as this does.
class FootageReader {
 public:
  FootageReader(Footage footage, const LightLevels& levels, Pacing pacing);

  /// `index` never decreases. Throws InputError on any damage up to that frame.
  Frame read(std::size_t index);

 private:
  void decode_next();
  [[noreturn]] void reject() const;

  Footage footage_;
  std::size_t count_;
  Shape shape_;
  std::vector<double> light_;  ///< for each value of a sample
  std::vector<char> pixels_;
  std::size_t decoded_ = 0;
  std::unique_ptr<ChildProcess> decoder_;
};

}  // namespace retinasc
