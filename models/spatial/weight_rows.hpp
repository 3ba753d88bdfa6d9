#pragma once

#include <retinasc/engine/parameters.hpp>

namespace retinasc::models {

/// A matrix, by row.
using WeightRows = std::vector<std::vector<double>>;

/// Reads a map with one channel, or rows of numbers, as in `1 2 1; 2 4 2` or `[[1, 2, 1], [2, 4, 2]]`. `what` names
/// them in messages, as `the kernel` does. Throws InputError.
WeightRows weight_rows(const Parameter& given, const std::string& what);

}  // namespace retinasc::models
