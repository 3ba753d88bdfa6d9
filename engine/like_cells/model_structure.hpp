#pragma once

#include <string>

#include "engine/model/model_data.hpp"

namespace retinasc {

/// Whether like cells may each have a value of their own for a symbol. Times that the solver steps to may not.
bool may_differ_between_cells(const ModelData& model, const Symbol& symbol);

/// Bytes that are equal for two models just when they give the same equations but for the values of such symbols. They
/// still tell which of those are 0, as that takes terms out. With `values_matter` they hold the values too.
std::string structure_of(const ModelData& model, bool values_matter);

}  // namespace retinasc
