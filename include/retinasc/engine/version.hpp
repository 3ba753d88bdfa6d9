#pragma once

namespace retinasc {

/// The library's release, such as `0.1.0`.
const char* version();

}  // namespace retinasc
