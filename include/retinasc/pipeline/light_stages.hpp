#pragma once

#include <retinasc/modules/stage.hpp>

// Stages that turn measured light into R*/s; docs/light.md says how.

namespace retinasc {

namespace models {
/// It takes the unit of its input from the wiring, and reads its tables once that is known. Where a module of your own
/// drives it, give it `{"unit", "td"}` or the like.
Model isomerisations(const Parameters& parameters);
/// The part of the packaged `display` that depends on the pixels. It reads its tables at once.
Model display_primaries(const Parameters& parameters);
}  // namespace models

struct Isomerisations : StageOf<models::isomerisations> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

struct DisplayPrimaries : StageOf<models::display_primaries> {
  using StageOf::StageOf;
  In& in = input("in");
  Out& out = output("out");
};

}  // namespace retinasc
