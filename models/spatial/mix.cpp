#include "models/spatial/mix.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <retinasc/models/models.hpp>

#include "engine/model/spatial_operation.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

double sum_of_row(const std::vector<double>& row) { return std::reduce(row.begin(), row.end()); }

class ChannelMix final : public SpatialOperation {
 public:
  explicit ChannelMix(WeightRows weights) : weights_{std::move(weights)} {}

  Shape shape(const Shape& input) const override {
    if (input.channels != 1 && input.channels != std::ssize(weights_[0]))
      throw InputError{"it needs a weight for each channel of its mosaic of " + input.text() + ", but has " +
                       std::to_string(weights_[0].size())};
    return shape_of_size(input.width, input.height, static_cast<int>(weights_.size()));
  }

  bool is_pointwise(const Shape& input) const override { return input.channels == 1 && weights_.size() == 1; }

  void check_scalar() const override {
    const double first = sum_of_row(weights_[0]);
    double largest = 0;
    for (const std::vector<double>& row : weights_)
      for (const double weight : row) largest = std::max(largest, std::abs(weight));
    for (const std::vector<double>& row : weights_)
      if (std::abs(sum_of_row(row) - first) > 1e-12 * largest)
        throw InputError{"it makes " + std::to_string(weights_.size()) +
                         " channels that differ, but its input is a scalar, which has no channels; give it frames, or "
                         "use a stage for each channel"};
  }

  std::vector<Term> terms(const Shape& input, double /*error*/) const override {
    Term term{1, Taps{}, Taps{}, std::nullopt, weights_};
    if (input.channels == 1)
      for (std::vector<double>& row : term.mix) row = {sum_of_row(row)};
    return {term};
  }

 private:
  WeightRows weights_;
};

}  // namespace

void output_mixed(Model& m, const std::string& name, const Expr& in, WeightRows weights, const Unit& unit) {
  const Expr on_scalar = Expr{sum_of_row(weights[0]), unit} * in;
  m.output_spatial(name, on_scalar, std::make_shared<ChannelMix>(std::move(weights)));
}

Model mix(const Parameters& parameters) {
  Model m{"mix", "Weighted sums across the channels of each pixel. A scalar or one channel counts as equal in all."};
  const Expr in = m.input("in", "any");
  m.setting("weights", "1", "one for each channel, as in [0.5, 0.5, 0], or such a row for each channel of the output");
  m.set(parameters);
  const Parameter* given = find_named(parameters, "weights");
  const WeightRows rows = given != nullptr ? weight_rows(*given, "weights") : WeightRows{{1}};
  if (given != nullptr && (rows.empty() || rows[0].empty()))
    throw InputError{given->place, "weights is empty; give one for each channel, as in [0.5, 0.5, 0]"};
  if (given != nullptr && std::max(rows.size(), rows[0].size()) > most_channels)
    throw InputError{given->place, "weights is " + std::to_string(rows[0].size()) + " x " +
                                       std::to_string(rows.size()) + ", but a mosaic has at most " +
                                       std::to_string(most_channels) + " channels"};
  output_mixed(m, "out", in, rows);
  return m;
}

}  // namespace retinasc::models
