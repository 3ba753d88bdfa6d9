#include "engine/spatial/row_loops.hpp"

#include <fmt/format.h>

#include "engine/codegen/lane_code.hpp"
#include "engine/codegen/native_code.hpp"
#include "support/embedded.hpp"

namespace retinasc::rows {
namespace {

const BothLoops& quickest_loops() {
  static const BothLoops* const found = [] {
    const std::string source =
        fmt::format("{}extern \"C\" const void* retinasc_rows() {{ return &retinasc::rows::loops_with<{}>; }}\n",
                    embedded_files().at("engine/spatial/row_loops.hpp"), vector_bytes());
    void* function = compile_native(source, "retinasc_rows").address;
    return function != nullptr ? static_cast<const BothLoops*>(reinterpret_cast<const void* (*)()>(function)())
                               : &loops_with<16>;
  }();
  return *found;
}

}  // namespace

template <>
const Loops<float>& loops() {
  return quickest_loops().of_floats;
}

template <>
const Loops<double>& loops() {
  return quickest_loops().of_doubles;
}

}  // namespace retinasc::rows
