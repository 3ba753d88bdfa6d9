#pragma once

#include <retinasc/engine/frame.hpp>
#include <string>
#include <vector>

namespace papers {

/// Frames of light, all of one size, in two columns. They are drawn with the gamma of a screen.
struct Sheet {
  struct Still {
    std::string caption;
    retinasc::Frame frame;
    double white = 1;  ///< the value that is drawn brightest
  };

  std::string title;
  std::vector<Still> stills;
};

std::string to_svg(const Sheet& sheet);

}  // namespace papers
