#pragma once

namespace retinasc {

/// The constants of the calcium loop, with the values of Houillon, Bessière and Droulez (2010), table 1.
template <class Number>
struct BasicCalciumLoop {
  Number eta = 9.13;     ///< 1/s
  Number kappa = 39.35;  ///< 1/s
  Number rho = 0.01;     ///< uM/s
  Number gamma = 50;     ///< uM/s
  Number K_cyc = 0.06;   ///< uM
};

using CalciumLoop = BasicCalciumLoop<double>;

/// The rate constant of cGMP hydrolysis in darkness, in 1/s, from the same table.
inline constexpr double rod_beta_dark = 1;

}  // namespace retinasc
