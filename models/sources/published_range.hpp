#pragma once

#include "engine/model/model_data.hpp"

namespace retinasc {

/// The light for which a model was published, in the unit of its input. A bound that varies by cell is taken at the
/// means of its parameters.
class LightRange {
 public:
  LightRange(const ModelData& model, const PublishedRange& range);

  /// The model's input that takes the light.
  std::size_t port() const { return port_; }

  /// As in "from 60 R*/s (1 td) to 120000 R*/s (2000 td)". Trolands are given if the model has `per_troland`.
  std::string text() const;

  /// As in "fell to 0 R*/s (0 td)". Empty if both values are inside the range.
  std::string excursion(double lowest, double highest) const;

 private:
  std::string light_text(double light) const;

  std::size_t port_;
  Unit unit_;
  double low_ = 0;
  double high_ = 0;
  std::optional<double> per_troland_;
};

}  // namespace retinasc
