#pragma once

#include <retinasc/engine/parameters.hpp>

#include "engine/model/spatial_operation.hpp"

namespace retinasc::models {

inline constexpr Range cell_distances = within(0, 1e9);

/// An operation whose terms are the same for any mosaic.
class FixedTerms final : public SpatialOperation {
 public:
  explicit FixedTerms(std::vector<Term> terms) : terms_{std::move(terms)} {}
  std::vector<Term> terms(const Shape& /*input*/, double /*error*/) const override { return terms_; }

 private:
  std::vector<Term> terms_;
};

}  // namespace retinasc::models
