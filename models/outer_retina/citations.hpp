#pragma once

#include <retinasc/engine/model.hpp>

/// The sources of the outer retina's stages, with what we could and could not check against them.
namespace retinasc::models {

inline Model van_hateren2005_stage(const char* type, const char* summary) {
  return Model{type, summary, "van Hateren (2005), J Vision 5:331, eqs. 7 to 22 and Table 1"};
}

inline Model van_hateren2007_stage(const char* type, const char* summary) {
  Model m{type, summary, "van Hateren and Snippe (2007), J Vision 7(4):1"};
  m.caveat(
      "The equations and values of van Hateren and Snippe (2007) are not checked against the paper. They come from two "
      "ports of the authors' program, which agree.");
  return m;
}

inline Model kamiyama2009_stage(const char* type, const char* summary, const std::string& part) {
  Model m{type, summary, "Kamiyama, Wu and Usui (2009), Vision Res 49:970, " + part};
  m.caveat(
      "The equations and values of Kamiyama et al. (2009) are not checked against the paper. They come from the "
      "programs jaxleyverse/jaxley-mech and NonaRjb/RetinaSimulation.");
  return m;
}

}  // namespace retinasc::models
