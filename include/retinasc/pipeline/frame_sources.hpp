#pragma once

#include <retinasc/engine/model.hpp>

/// Sources of frames, each with the output `out`; docs/frames.md says what they read. Those with a file check it at
/// once, and read its frames as the run needs them.
namespace retinasc::models {

Model frames(const Parameters& parameters);
Model video(const Parameters& parameters);
Model grating(const Parameters& parameters);
Model bar(const Parameters& parameters);
Model spot(const Parameters& parameters);
Model snow(const Parameters& parameters);
Model gaze(const Parameters& parameters);

}  // namespace retinasc::models
