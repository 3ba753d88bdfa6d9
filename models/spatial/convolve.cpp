#include <numeric>
#include <retinasc/models/models.hpp>
#include <sstream>

#include "models/spatial/fixed_terms.hpp"
#include "support/text/text.hpp"

namespace retinasc::models {
namespace {

using KernelRows = std::vector<std::vector<double>>;

/// Each weight costs a product in every cell.
constexpr std::size_t longest_kernel_side = 255;

KernelRows rows_of_map(const Parameter& kernel) {
  const Shape& shape = kernel.map.shape();
  if (shape.channels != 1)
    throw InputError{kernel.place,
                     "the kernel is " + shape.text() + "; give an array of y and x, which serves every channel"};
  KernelRows rows(shape.height);
  for (int y = 0; y < shape.height; ++y)
    for (int x = 0; x < shape.width; ++x) rows[y].push_back(kernel.map.at(y, x));
  return rows;
}

double weight_from(const std::string& word, const Place& place) {
  try {
    return Parameter{"kernel", word}.number({}, unbounded);
  } catch (const InputError&) {
    throw InputError{
        place, "the kernel has '" + word + "'; give plain numbers, as in [0.25, 0.5, 0.25], or a .npy file of y and x"};
  }
}

KernelRows rows_of_text(const Parameter& kernel) {
  KernelRows rows;
  std::istringstream text{kernel.text};
  for (std::string line; std::getline(text, line, ';');) {
    std::vector<double>& row = rows.emplace_back();
    std::istringstream words{line};
    for (std::string word; words >> word;) row.push_back(weight_from(word, kernel.place));
    if (row.size() != rows[0].size())
      throw InputError{kernel.place, "row " + std::to_string(rows.size()) + " of the kernel has " +
                                         std::to_string(row.size()) + " weights, but the first has " +
                                         std::to_string(rows[0].size())};
  }
  return rows;
}

KernelRows kernel_rows(const Parameter& kernel) {
  KernelRows rows = kernel.map.shape().is_mosaic() ? rows_of_map(kernel) : rows_of_text(kernel);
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
  const KernelRows rows = kernel != nullptr ? kernel_rows(*kernel) : KernelRows{{1}};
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
