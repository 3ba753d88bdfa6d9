#pragma once

#include <optional>
#include <retinasc/engine/frame.hpp>
#include <variant>

#include "engine/model/mosaic_geometry.hpp"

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

  /// Onto `count` cells that span the same length. Each reads the two that are nearest to its centre.
  struct Interpolation {
    int count = 1;
    Gaussian blur;  ///< of the input, first
  };

  using Axis = std::variant<Gaussian, Taps, Blocks, Interpolation>;

  struct Term {
    double gain = 1;
    Axis y;
    Axis x;
    std::optional<Blocks> channels;  ///< one block of them, only where `x` is in blocks
    /// For each channel of the result, the weights of the input's channels. With none, each channel is treated alone.
    /// They need Taps for `x`.
    std::vector<std::vector<double>> mix;
  };

  virtual ~SpatialOperation() = default;

  /// Of the result, which may be a scalar. Throws InputError, with no place, if the operation does not fit the mosaic.
  virtual Shape shape(const Shape& input) const { return input; }

  /// Of the result, where the input has the scale `given`.
  virtual MosaicScale scale(const Shape& /*input*/, const MosaicScale& given) const { return given; }

  /// Whether each cell's result is the formula of the stage's output, as it is for a scalar. The stage is then solved
  /// with its neighbours, as a gain is.
  virtual bool is_pointwise(const Shape& /*input*/) const { return false; }
  /// Throws InputError, with no place, if that formula is not the result for a scalar.
  virtual void check_scalar() const {}

  /// `sigma is 1 deg`, if it has a length that is not in cells. It can then only be turned into one that has none.
  virtual std::string need_of_scale() const { return {}; }
  /// That one, for an input of this scale. Throws InputError, with no place.
  virtual std::shared_ptr<const SpatialOperation> in_cells(const MosaicScale& /*scale*/) const { return nullptr; }

  /// Their weights differ from the exact ones by about `error` of the whole, or less.
  virtual std::vector<Term> terms(const Shape& input, double error) const = 0;
};

}  // namespace retinasc
