#pragma once

#include <optional>
#include <retinasc/engine/frame.hpp>
#include <variant>

namespace retinasc {

/// A linear function of one frame that looks at more than one cell, as data. It is a sum of terms, each of which works
/// down the columns and along the rows separately. Weights that reach past an edge see the mosaic mirrored there.
class SpatialOperation {
 public:
  /// Sampled at the cells, with a sum of 1.
  struct Gaussian {
    double sigma = 0;  ///< in cells
  };

  /// The weights of the cells from `first` cells ahead on. That is negative for cells behind.
  struct Taps {
    int first = 0;
    std::vector<double> weights{1};
  };

  /// The cells from `first` up to `end`, gathered `size` at a time. The last block has those that are left. A term
  /// has them on both axes or on neither, and is then the only one.
  struct Blocks {
    int first = 0;
    int end = 0;
    int size = 1;
    bool mean = true;  ///< and not their sum

    int count() const { return (end - first - 1) / size + 1; }
  };

  using Axis = std::variant<Gaussian, Taps, Blocks>;

  struct Term {
    double gain = 1;
    Axis y;
    Axis x;
    std::optional<Blocks> channels;  ///< one block of them, only where `x` is in blocks
  };

  virtual ~SpatialOperation() = default;

  /// Of the result, which may be a scalar. Throws InputError, with no place, if the operation does not fit the mosaic.
  virtual Shape shape(const Shape& input) const { return input; }

  /// Their weights differ from the exact ones by about `error` of the whole, or less.
  virtual std::vector<Term> terms(const Shape& input, double error) const = 0;
};

}  // namespace retinasc
