#pragma once

#include <retinasc/engine/model.hpp>
#include <retinasc/models/rod_constants.hpp>

/// Parameters that several of the rod's stages declare.
namespace retinasc::models {

inline constexpr const char* houillon2010 = "Houillon, Bessière and Droulez (2010)";

inline std::string from_houillon2010(const char* equations) { return std::string{houillon2010} + ", " + equations; }

inline Expr declare_k_R(Model& m) { return m.parameter("k_R", 12, "1/s", positive, "rate of R* shut-off"); }
inline Expr declare_eta(Model& m) {
  return m.parameter("eta", CalciumLoop{}.eta, "1/s", positive, "calcium influx per unit of cGMP");
}
inline Expr declare_kappa(Model& m) {
  return m.parameter("kappa", CalciumLoop{}.kappa, "1/s", positive, "rate of calcium extrusion");
}
inline Expr declare_rho(Model& m) {
  return m.parameter("rho", CalciumLoop{}.rho, "uM/s", non_negative, "synthesis of cGMP at very high calcium");
}
inline Expr declare_gamma(Model& m) {
  return m.parameter("gamma", CalciumLoop{}.gamma, "uM/s", positive, "further synthesis with no calcium");
}
inline Expr declare_K_cyc(Model& m) {
  return m.parameter("K_cyc", CalciumLoop{}.K_cyc, "uM", positive, "calcium that halves the further synthesis");
}
inline Expr declare_beta_dark(Model& m) {
  return m.parameter("beta_dark", rod_beta_dark, "1/s", non_negative, "rate of cGMP hydrolysis in darkness");
}
inline Expr declare_T01(Model& m) {
  return m.parameter("T01", 0.1, "1", between(0, 1), "probability of going from state 0 to 1 in one tick");
}
inline Expr declare_T10(Model& m) {
  return m.parameter("T10", 0.1, "1", between(0, 1), "probability of going from state 1 to 0 in one tick");
}

inline Expr declare_alpha(Model& m) {
  return m.parameter("alpha", 1, "1/s", positive,
                     "slowest rate of the single-photon response; the default is only a time scale");
}
inline Expr declare_noise_ratio(Model& m) {
  return m.parameter("noise_ratio", toad_noise_ratio, "1", positive, "continuous over discrete noise, Sc/Sd");
}
inline Expr declare_rods(Model& m) {
  return m.parameter("rods", 1, "1", within(1, 1e9), "the output is the mean of this many independent rods");
}

}  // namespace retinasc::models
