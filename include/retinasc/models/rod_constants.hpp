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

/// The cyclase as a binding reaction, with the values of Houillon and Droulez (2008), figure 2.
struct GcapBinding {
  double k1 = 5e4;     ///< 1/(uM s)
  double k2 = 72;      ///< 1/s
  double k3 = 30;      ///< uM
  double g1 = 70;      ///< 1/s
  double g2 = 1.7e-3;  ///< 1/s
};

/// A toad rod's continuous over its discrete noise, from Bialek and Owen (1990), eq. 8.
inline constexpr double toad_noise_ratio = 0.245;

}  // namespace retinasc
