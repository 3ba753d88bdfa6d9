#pragma once

#include <retinasc/engine/model.hpp>

#include "models/spatial/weight_rows.hpp"

namespace retinasc::models {

/// Gives a model its only output, which has a channel for each row of `weights`: the sum of the channels of its only
/// input `in`, each times its weight in that row. A scalar or a single channel counts as equal in all channels. The
/// output has the unit of `in` times `unit`.
void output_mixed(Model& m, const std::string& name, const Expr& in, WeightRows weights, const Unit& unit = {});

}  // namespace retinasc::models
