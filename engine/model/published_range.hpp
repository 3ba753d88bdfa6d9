#pragma once

#include "engine/model/model_data.hpp"

namespace retinasc {

/// An amount of a range's light, as in "6000 R*/s (100 td)". Trolands are given if the model has `per_troland`.
std::string light_text(const ModelData& model, const PublishedRange& range, double light);

/// As in "from 60 R*/s (1 td) to 120000 R*/s (2000 td)".
std::string range_text(const ModelData& model, const PublishedRange& range);

}  // namespace retinasc
