#pragma once

#include <array>
#include <complex>
#include <retinasc/models/rod_constants.hpp>

/// What the papers solve exactly. Units are s and uM, and equation numbers are those of Houillon, Bessière and Droulez
/// (2010) unless another paper is named. A value outside its valid range throws InputError, with that range.
namespace retinasc::closed_forms {

/// Calcium at a steady rate of hydrolysis `beta` (eq. 24).
double steady_calcium(double beta, const CalciumLoop& loop = {});

struct Transitions {
  double T01 = 0;
  double T10 = 0;
};

struct LambdaLimits {
  double least = 0;
  double greatest = 0;
};

/// The values of lambda, calcium per unit of odds, strictly between which matched transitions exist.
LambdaLimits lambda_limits(const CalciumLoop& loop = {});
/// The observer whose steady odds are calcium / lambda under a likelihood ratio in proportion to 1/beta (eq. 23).
Transitions matched_transitions(double lambda = 1, const CalciumLoop& loop = {});
/// That likelihood ratio.
double matched_likelihood(double beta, double lambda = 1, const CalciumLoop& loop = {});
/// The other way: `loop` with the K_cyc and rho that match an observer. Many loops do, so its other values stay.
/// It needs T01 + T10 above 1.
CalciumLoop matched_loop(const Transitions& transitions, double lambda = 1, CalciumLoop loop = {});

/// The loop with the steady states of a binding cyclase. With matched_transitions, this is eq. 14 of Houillon and
/// Droulez (2008), whose eta and kappa are the defaults.
CalciumLoop equivalent_loop(const GcapBinding& binding, double eta = 1, double kappa = 4);
/// The other way: `binding` with the k2, g1 and g2 that match a loop.
GcapBinding equivalent_binding(const CalciumLoop& loop, GcapBinding binding = {});

/// How the odds approach their steady value.
enum class Convergence {
  subcritical,    ///< T01 + T10 < 1: from one side
  critical,       ///< T01 + T10 = 1: in one tick
  supercritical,  ///< T01 + T10 > 1: from alternate sides
};

Convergence regime(const Transitions& transitions);
/// The odds at a constant likelihood ratio (eq. 20).
double steady_odds(double likelihood, const Transitions& transitions);
/// The likelihood ratio that holds the odds steady (eq. 25).
double likelihood_for_odds(double odds, const Transitions& transitions);
/// The odds after `ticks` ticks at a constant likelihood ratio (eq. 18).
double odds_after(long ticks, double first_odds, double likelihood, const Transitions& transitions);

/// The two poles of the optimal bipolar filter, in 1/s; each is double (Bialek and Owen 1990, eq. 10). Where they are
/// complex, the first is -gamma + i omega0.
std::array<std::complex<double>, 2> bipolar_poles(double alpha = 1, double noise_ratio = toad_noise_ratio);

}  // namespace retinasc::closed_forms
