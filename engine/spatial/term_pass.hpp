#pragma once

#include "engine/spatial/axis_weights.hpp"
#include "engine/spatial/field.hpp"
#include "engine/spatial/row_loops.hpp"

namespace retinasc {

/// The strips that one thread works in.
template <class Real>
class StripScratch {
 public:
  /// For rows of up to `length` values.
  explicit StripScratch(std::size_t length);

  rows::Strip<Real> sum() { return strip(0); }
  /// There are two.
  rows::Strip<Real> line(std::size_t index) { return strip(1 + index); }

 private:
  rows::Strip<Real> strip(std::size_t index) {
    return {static_cast<Real*>(plane_.data()) + index * rows::together * stride_, stride_};
  }

  std::size_t stride_;
  Plane plane_;
};

/// One term of a spatial operation, which it computes a strip of rows at a time: first down the columns, and then along
/// the rows. A wide Gaussian does that for the few rows of a coarse grid, and then spreads those over all the rows.
///
/// A sum of many Gaussians can take the same way as one pass. Its coarse grid then holds the amplitudes of cosines.
template <class Real>
class TermPass {
 public:
  TermPass(const SpatialOperation::Term& term, const Shape& input, double error);
  /// For a sum of terms that are all Gaussians. Its cost for each cell grows with the sides of the mosaic.
  TermPass(std::span<const SpatialOperation::Term> gaussians, const Shape& input);

  /// How many strips the coarse grid has; 0 if there is none.
  std::size_t coarse_strips() const { return spread_.empty() ? 0 : gather_.size(); }
  /// For that grid, on this many planes at once.
  void make_room(std::size_t planes);
  void make_coarse(const Real* in, std::size_t plane, std::size_t strip, StripScratch<Real>& scratch);

  /// Adds a strip of the result to the scratch's sum or, if it `is_first`, puts it there. The coarse grid must be
  /// whole.
  void add_strip(const Real* in, std::size_t plane, std::size_t strip, StripScratch<Real>& scratch,
                 bool is_first) const;

 private:
  /// The weights of one strip, by row that it reads and then by row that it makes.
  struct StripWeights {
    std::size_t first = 0;
    std::vector<Real> weights;
  };

  /// A matrix as the loops take it along a row. Windows with the same weights share them.
  struct RowWeights {
    std::size_t length;
    std::vector<rows::Window> windows;
    Plane weights;
  };

  static std::vector<StripWeights> in_strips(const AxisMatrix& matrix);
  RowWeights in_windows(const AxisMatrix& matrix, double gain) const;
  void filter(const Real* in, std::size_t strip, rows::Strip<Real> out, StripScratch<Real>& scratch, bool add) const;

  const rows::Loops<Real>* loops_ = &rows::loops<Real>();
  std::size_t input_length_;
  std::vector<StripWeights> gather_;
  std::vector<RowWeights> along_;
  std::vector<StripWeights> spread_;  ///< from the coarse grid
  std::vector<Plane> coarse_;
  std::vector<Real>
      cosine_gains_;  ///< of a sum of Gaussians: a factor for each value between the two steps along a row
  // Those of a mean over blocks, which must be its operation's only term. Any other has none.
  std::vector<Real> row_divisors_;
  std::vector<Real> column_divisors_;
};

extern template class StripScratch<float>;
extern template class StripScratch<double>;
extern template class TermPass<float>;
extern template class TermPass<double>;

}  // namespace retinasc
