#pragma once

#include <cmath>
#include <retinasc/models/rod_constants.hpp>

/// Formulas that serve both a stage, on Expr, and a closed form, on double.
namespace retinasc::formulas {

using std::sqrt;

/// Steady calcium (Houillon et al. 2010, eq. 24). As printed, it subtracts close numbers in bright light; this is the
/// same root of eq. 21 without the subtraction.
template <class Number>
Number steady_calcium(const Number& beta, const BasicCalciumLoop<Number>& loop) {
  const Number linear = beta * loop.K_cyc - loop.eta * loop.rho / loop.kappa;
  const Number constant = loop.eta * loop.K_cyc * (loop.rho + loop.gamma) / loop.kappa;
  return 2 * constant / (linear + sqrt(linear * linear + 4 * constant * beta));
}

/// The weights of states 1 and 0 one tick after the odds were `odds`, before the next observation (eq. 11).
template <class Number>
struct Prediction {
  Prediction(const Number& odds, const Number& T01, const Number& T10)
      : one{T01 + (1 - T10) * odds}, zero{1 - T01 + T10 * odds} {}

  Number one;
  Number zero;
};

/// The likelihood ratio that holds the odds steady (eq. 25).
template <class Number>
Number likelihood_for_odds(const Number& odds, const Number& T01, const Number& T10) {
  const Prediction prediction{odds, T01, T10};
  return odds * prediction.zero / prediction.one;
}

/// The transition probabilities under which the observer's steady state is that of the calcium loop (eq. 23). They lie
/// between 0 and 1 only for a lambda between the two limits.
template <class Number>
struct Matched {
  Matched(const Number& lambda, const BasicCalciumLoop<Number>& loop)
      : T01{(loop.gamma + loop.rho) * (lambda - loop.K_cyc) / (lambda * loop.gamma)},
        T10{(loop.K_cyc * (loop.gamma + loop.rho) - lambda * loop.rho) / (loop.gamma * loop.K_cyc)},
        least_lambda{loop.K_cyc},
        greatest_lambda{loop.K_cyc * (loop.gamma + loop.rho) / loop.rho} {}

  Number T01;
  Number T10;
  Number least_lambda;
  Number greatest_lambda;
};

/// The denominator 1 + first (s/alpha) + second (s/alpha)^2 that occurs twice in the optimal filter. Its squared
/// magnitude is the denominator of eq. 9 in Bialek and Owen (1990), and its roots are stable.
template <class Number>
struct BipolarDenominator {
  explicit BipolarDenominator(const Number& noise_ratio)
      : second{sqrt(noise_ratio / (1 + noise_ratio)) / 3}, first{sqrt(second * (2 + 10 * second))} {}

  Number second;
  Number first;
};

}  // namespace retinasc::formulas
