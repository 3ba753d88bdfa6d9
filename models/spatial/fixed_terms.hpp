#pragma once

#include <algorithm>

#include "engine/model/spatial_operation.hpp"

namespace retinasc::models {

/// An operation whose terms are the same for any mosaic.
class FixedTerms final : public SpatialOperation {
 public:
  explicit FixedTerms(std::vector<Term> terms) : terms_{std::move(terms)} {}
  std::vector<Term> terms(const Shape& /*input*/, double /*error*/) const override { return terms_; }

  bool is_pointwise(const Shape& /*input*/) const override {
    const auto is_point = [](const Axis& axis) {
      const auto* gaussian = std::get_if<Gaussian>(&axis);
      return gaussian != nullptr && gaussian->sigma == 0;
    };
    return std::ranges::all_of(terms_, [&](const Term& term) { return is_point(term.y) && is_point(term.x); });
  }

 private:
  std::vector<Term> terms_;
};

}  // namespace retinasc::models
