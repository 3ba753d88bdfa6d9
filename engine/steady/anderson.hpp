#pragma once

#include <span>

#include "engine/steady/chunks.hpp"

namespace retinasc {

/// Speeds up the search for x = g(x). `Real` is float or double.
///
/// Far from the root, each step is the share of the residual that Aitken's rule gives. Near it, this is Anderson's
/// method, with each new secant made orthogonal to the two before it. If g is linear and symmetric, as a blur or a
/// Laplacian is, that is the method of conjugate residuals, whose rounds grow only as the root of the loop's gain.
/// Where the residual grows along a step, the steps follow it, and so lead away from a root that is unstable.
///
/// It keeps six arrays of the size of x, and allocates nothing after its first step. No result depends on the threads.
template <class Real>
class Anderson {
 public:
  /// The first step takes `share` of the residual.
  Anderson(std::size_t size, int threads, double share = 0.5);

  /// Takes g(x) - x, which must be finite, and replaces it by the step that the caller must add to x. The elements
  /// should be in like units, in which `Real` holds their squares. Returns the residual's Euclidean norm.
  double step(std::span<Real> residual, bool is_near = true);

  /// For when g has no value after a step: gives the step that takes back half of it. False if there was none.
  bool retreat(std::span<Real> step);

  /// Forgets all but the share, as it must when g or the units change.
  void restart();

 private:
  /// A step and the change of the residual along it.
  struct Secant {
    std::vector<Real> step;
    std::vector<Real> change;
    double weight = 0;  ///< the reciprocal of the change's squared norm, or 0 if it is not in use
  };

  Chunks::Totals measure(std::span<const Real> residual);
  Chunks::Totals orthogonalise(std::span<const Real> residual, double on_last, double on_older);
  void move(std::span<Real> residual, double of_newest, double of_last, double of_older);
  void forget_secants();

  Chunks chunks_;
  /// Between two calls, the newest holds the last step and the residual from which it began.
  Secant newest_, last_, older_;
  bool has_stepped_ = false;
  double share_;
  double expected_;  ///< the squared norm that the next residual would be under if g were linear
};

extern template class Anderson<float>;
extern template class Anderson<double>;

}  // namespace retinasc
