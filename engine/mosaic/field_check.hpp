#pragma once

#include "engine/mosaic/cell_array.hpp"

namespace retinasc {

/// Judges field steps by their measures.
///
/// A state's error counts against the largest value of that state in the mosaic, since the cells are mixed and one of
/// them is always crossing zero. An amount's also counts against its own cell's value.
class FieldCheck {
 public:
  /// The program must outlive it.
  FieldCheck(const CellProgram& program, double tolerance);

  /// After the pass that ends a step.
  void take_step(const CellArray& cells);
  /// After the pass that measures the terms, for a step of this length.
  void take_terms(const CellArray& cells, double seconds);
  /// Counts the last step towards the peaks, unless it has been forgotten.
  void keep_step();
  void forget_step();

  /// Over what is allowed.
  double error(double seconds) const;

 private:
  /// The largest in any cell.
  struct Measures {
    double error = 0;
    double relative_error = 0;
    double change = 0;
    double size = 0;
    double peak = 0;
    double terms = 0;  ///< for each second of a step
  };

  const CellProgram& program_;
  double tolerance_;
  std::vector<Measures> states_;
  bool is_finite_ = true;
};

}  // namespace retinasc
