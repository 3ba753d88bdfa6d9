#include <numeric>
#include <retinasc/models/models.hpp>

#include "models/spatial/fixed_terms.hpp"
#include "models/spatial/weight_rows.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

/// Each weight costs a product in every cell.
constexpr std::size_t longest_kernel_side = 255;

WeightRows kernel_rows(const Parameter& kernel) {
  WeightRows rows = weight_rows(kernel, "the kernel");
  const std::size_t width = rows.empty() ? 0 : rows[0].size();
  const std::string size = "the kernel is " + std::to_string(width) + " x " + std::to_string(rows.size());
  if (width % 2 == 0 || rows.size() % 2 == 0)
    throw InputError{kernel.place, size + ", so it has no middle; make both sides odd, with zeros if need be"};
  if (std::max(width, rows.size()) > longest_kernel_side)
    throw InputError{kernel.place, size + ", and the limit is " + std::to_string(longest_kernel_side) +
                                       " on a side; crop it, or use blur or exponential_spread"};
  return rows;
}

}  // namespace

Model convolve(const Parameters& parameters) {
  Model m{"convolve", "Each channel convolved with a kernel of your own, with the mosaic mirrored at its edges."};
  const Expr in = m.input("in", "any");
  m.setting(
      "kernel", "1",
      "what one bright cell becomes: rows from the top, as in [[0, 1, 0], [1, -4, 1], [0, 1, 0]], or a .npy file");
  m.set(parameters);
  const Parameter* kernel = find_named(parameters, "kernel");
  const WeightRows rows = kernel != nullptr ? kernel_rows(*kernel) : WeightRows{{1}};
  const int half_height = static_cast<int>(rows.size() / 2);
  const int half_width = static_cast<int>(rows[0].size() / 2);
  std::vector<SpatialOperation::Term> terms;
  double sum = 0;
  for (const std::vector<double>& row : rows) {
    const int ahead = half_height - static_cast<int>(terms.size());
    terms.push_back(
        {1, SpatialOperation::Taps{ahead}, SpatialOperation::Taps{-half_width, {row.rbegin(), row.rend()}}});
    sum += std::reduce(row.begin(), row.end());
  }
  m.output_spatial("out", sum * in, std::make_shared<FixedTerms>(std::move(terms)));
  return m;
}

}  // namespace retinasc::models
