#pragma once

#include <retinasc/modules/stage.hpp>

namespace retinasc {

namespace models {
/// One column of a table against time. It reads the file at once.
Model file(const Parameters& parameters);
}  // namespace models

struct FileSource : StageOf<models::file> {
  using StageOf::StageOf;
  Out& out = output("out");
};

}  // namespace retinasc
