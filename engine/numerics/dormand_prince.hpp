#pragma once

#include <array>
#include <vector>

namespace retinasc {

/// A step of Dormand and Prince's explicit pair of orders 5 and 4, with its interpolant (Hairer, Norsett and Wanner,
/// Solving Ordinary Differential Equations I, sections II.5 and II.6). On Formulas it writes the step into a kernel,
/// which Odeint's stepper cannot do.
template <class Number>
class DormandPrince {
 public:
  using Numbers = std::vector<Number>;

  /// `ode(x, f, t)` gives the rates, and `f` has those at `x`.
  template <class Ode>
  void step(Ode& ode, const Numbers& x, const Numbers& f, Number t, Number dt, Numbers& error) {
    stages_.fill(f);
    change = square = cubic = quartic = x;
    Numbers point = x;
    for (std::size_t s = 1; s < stages_.size(); ++s) {
      for (std::size_t i = 0; i < x.size(); ++i) point[i] = x[i] + (change[i] = dt * sum(a[s], i));
      ode(point, stages_[s], t + times[s] * dt);
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      error[i] = dt * sum(error_weights, i);
      square[i] = dt * f[i] - change[i];
      cubic[i] = change[i] - dt * stages_.back()[i] - square[i];
      quartic[i] = dt * sum(quartic_weights, i);
    }
  }

  /// At the share s of the step, a state is x + s (change + (1 - s) (square + s (cubic + (1 - s) quartic))).
  Numbers change, square, cubic, quartic;

 private:
  using Row = std::array<double, 7>;

  Number sum(const Row& weights, std::size_t i) const {
    Number total = weights[0] * stages_[0][i];
    for (std::size_t j = 1; j < weights.size(); ++j)
      if (weights[j] != 0) total = total + weights[j] * stages_[j][i];
    return total;
  }

  static constexpr Row times{0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1};
  static constexpr std::array<Row, 7> a{{
      {},
      {0.2},
      {3.0 / 40, 9.0 / 40},
      {44.0 / 45, -56.0 / 15, 32.0 / 9},
      {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
      {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
      {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
  }};
  static constexpr Row error_weights{71.0 / 57600,      0,          -71.0 / 16695, 71.0 / 1920,
                                     -17253.0 / 339200, 22.0 / 525, -1.0 / 40};
  static constexpr Row quartic_weights{-12715105075.0 / 11282082432,  0,
                                       87487479700.0 / 32700410799,   -10690763975.0 / 1880347072,
                                       701980252875.0 / 199316789632, -1453857185.0 / 822651844,
                                       69997945.0 / 29380423};

  std::array<Numbers, 7> stages_;
};

}  // namespace retinasc
