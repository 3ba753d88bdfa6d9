#pragma once

namespace retinasc::random {

/// The widths of the 128 layers from which `normal` draws, from the bottom up, and then 0.
const double* ziggurat_widths();

}  // namespace retinasc::random
