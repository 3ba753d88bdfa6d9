#pragma once

#include <array>
#include <vector>

namespace retinasc {

/// A step of RODAS, the L-stable fourth-order Rosenbrock method (Hairer and Wanner, Solving Ordinary Differential
/// Equations II, section VI.4). On Formulas it writes the step into a kernel.
///
/// An `ode` has `ode(x, f, t)`, `prepare(x, t, shift)` to factor shift I - J there, `solve(b)`, and `drift(i)` for
/// df/dt.
template <class Number>
class Rodas {
 public:
  using Numbers = std::vector<Number>;

  template <class Ode>
  void step(Ode& ode, const Numbers& x, const Numbers& f, Number t, Number dt, Numbers& next, Numbers& error) {
    for (Numbers* numbers : {&square, &cubic, &point_}) numbers->resize(x.size());
    const Number per_dt = 1.0 / dt;
    ode.prepare(x, t, (1 / gamma) * per_dt);
    for (std::size_t s = 0; s < stages_.size(); ++s) {
      Numbers& stage = stages_[s] = f;
      if (s > 0) {
        for (std::size_t i = 0; i < x.size(); ++i)
          point_[i] = s == 5 ? point_[i] + stages_[4][i] : x[i] + sum(a[s], s, i);
        ode(point_, stage, t + times[s] * dt);
        for (std::size_t i = 0; i < x.size(); ++i) stage[i] = stage[i] + sum(c[s], s, i) * per_dt;
      }
      for (std::size_t i = 0; i < x.size(); ++i) stage[i] = stage[i] + drifts[s] * dt * ode.drift(i);
      ode.solve(stage);
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      error[i] = stages_.back()[i];
      next[i] = point_[i] + error[i];
      square[i] = sum(square_weights, 5, i);
      cubic[i] = sum(cubic_weights, 5, i);
    }
  }

  /// How far the step moved state `i`, without the rounding of the state itself.
  Number change(std::size_t i) const { return sum(a[4], 4, i) + stages_[4][i] + stages_[5][i]; }

  /// State `i` at `share` of the way through the step.
  template <class Share>
  Number interpolate(Share share, const Numbers& x, const Numbers& next, std::size_t i) const {
    return x[i] + share * (next[i] - x[i] + (1 - share) * (square[i] + share * cubic[i]));
  }

  /// A stiff state lands on its slow course at the end of a step of any length, so `error` says nothing of the values
  /// inside. This estimates their error, from how far the interpolant is from solving the equations at `share`.
  template <class Ode>
  void interpolation_error(Ode& ode, double share, const Numbers& x, const Numbers& next, Number t, Number dt,
                           Numbers& error) {
    for (std::size_t i = 0; i < x.size(); ++i) point_[i] = interpolate(share, x, next, i);
    ode(point_, error, t + share * dt);
    const Number per_dt = 1.0 / dt;
    for (std::size_t i = 0; i < x.size(); ++i)
      error[i] =
          error[i] - (next[i] - x[i] + (1 - 2 * share) * square[i] + share * (2 - 3 * share) * cubic[i]) * per_dt;
    ode.solve(error);
  }

  /// Where to ask for that. At the midpoint its leading term vanishes.
  static constexpr std::array<double, 2> checked_shares{0.25, 0.75};

  Numbers square, cubic;  ///< terms of the interpolant

 private:
  using Row = std::array<double, 5>;

  Number sum(const Row& weights, std::size_t count, std::size_t i) const {
    Number total = weights[0] * stages_[0][i];
    for (std::size_t j = 1; j < count; ++j) total = total + weights[j] * stages_[j][i];
    return total;
  }

  static constexpr double gamma = 0.25;
  static constexpr std::array<double, 6> times{0, 0.386, 0.21, 0.63, 1, 1};
  static constexpr std::array<double, 6> drifts{0.25, -0.1043, 0.1035, -0.0362, 0, 0};
  /// The last stage's point is the one before it, plus that stage.
  static constexpr std::array<Row, 6> a{{
      {},
      {1.544},
      {0.9466785280815826, 0.2557011698983284},
      {3.314825187068521, 2.896124015972201, 0.9986419139977817},
      {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
  }};
  static constexpr std::array<Row, 6> c{{
      {},
      {-5.6688},
      {-2.430093356833875, -0.2063599157091915},
      {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
      {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
      {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054},
  }};
  static constexpr Row square_weights{10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823,
                                      1.025137723295662};
  static constexpr Row cubic_weights{-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386,
                                     -6.594389125716872};

  std::array<Numbers, 6> stages_;
  Numbers point_;
};

}  // namespace retinasc
