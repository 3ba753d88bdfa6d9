#pragma once

#include <array>
#include <vector>

namespace retinasc {

/// The coefficients of an explicit Runge-Kutta method with an estimate of its error, whose last stage is at its result.
struct PairTableau {
  using Row = std::array<double, 7>;

  std::size_t stages;
  Row times;
  std::array<Row, 7> a;
  Row error_weights;
  Row quartic_weights;  ///< of its interpolant, which is otherwise Hermite's cubic
};

/// Of orders 5 and 4 (Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, sections II.5 and II.6).
inline constexpr PairTableau dormand_prince{
    7,
    {0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1},
    {{
        {},
        {0.2},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84},
    }},
    {71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40},
    {-12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
     701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423}};

/// Of orders 3 and 2 (Bogacki and Shampine 1989, Applied Mathematics Letters 2:321).
inline constexpr PairTableau bogacki_shampine{4,
                                              {0, 0.5, 0.75, 1},
                                              {{{}, {0.5}, {0, 0.75}, {2.0 / 9, 1.0 / 3, 4.0 / 9}}},
                                              {-5.0 / 72, 1.0 / 12, 1.0 / 9, -1.0 / 8},
                                              {}};

/// A step of such a method. On Formulas it writes the step into a kernel, which Odeint's steppers cannot do.
template <class Number>
class ExplicitPair {
 public:
  using Numbers = std::vector<Number>;

  explicit ExplicitPair(const PairTableau& tableau) : tableau_{tableau} {}

  /// `ode(x, f, t)` gives the rates, and `f` has those at `x`.
  template <class Ode>
  void step(Ode& ode, const Numbers& x, const Numbers& f, Number t, Number dt, Numbers& error) {
    stages_.assign(tableau_.stages, f);
    change = square = cubic = quartic = x;
    Numbers point = x;
    for (std::size_t s = 1; s < stages_.size(); ++s) {
      for (std::size_t i = 0; i < x.size(); ++i) point[i] = x[i] + (change[i] = sum(tableau_.a[s], i, dt));
      ode(point, stages_[s], t + tableau_.times[s] * dt);
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      error[i] = sum(tableau_.error_weights, i, dt);
      square[i] = dt * f[i] - change[i];
      cubic[i] = change[i] - dt * stages_.back()[i] - square[i];
      quartic[i] = sum(tableau_.quartic_weights, i, dt);
    }
  }

  /// At the share s of the step, a state is x + s (change + (1 - s) (square + s (cubic + (1 - s) quartic))).
  Numbers change, square, cubic, quartic;

 private:
  Number sum(const PairTableau::Row& weights, std::size_t i, Number dt) const {
    Number total = weights[0] * stages_[0][i];
    for (std::size_t j = 1; j < stages_.size(); ++j)
      if (weights[j] != 0) total = total + weights[j] * stages_[j][i];
    return dt * total;
  }

  const PairTableau& tableau_;
  std::vector<Numbers> stages_;
};

}  // namespace retinasc
