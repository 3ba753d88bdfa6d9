#include "testbenches.hpp"
#include "traces.hpp"

namespace papers {
namespace {

/// A birth and death process is Poisson, and forgets at its death rate.
Claim dark_noise_claim(double step) {
  constexpr double duration = 8000;
  constexpr double beta_sub = 1.8e-4;
  constexpr double subunits = 2500 / 0.45;
  constexpr double tau = 1 / 0.45;
  const double sd = beta_sub * std::sqrt(subunits);
  const Recording dark =
      run("houillon2010/dark_noise", {{"parameters.period", step}, {"simulation.duration", duration}});
  const Samples beta = dark["pde.beta"];
  const double our_tau = -dark.time[1] / std::log(correlation(beta.first(beta.size() - 1), beta.subspan(1)));
  // The standard errors of an Ornstein-Uhlenbeck process are multiples of this.
  const double error = std::sqrt(2 * tau / duration);
  return {.text = fmt::format("Spontaneous PDE gives β_dark, at a step of {} ms", 1e3 * step),
          .paper = "mean 1 /s; its rates imply SD 0.0134 /s and correlation time 2.22 s",
          .ours = fmt::format("mean {:.3f} /s, SD {:.4f} /s, {:.2f} s", mean(beta), deviation(beta), our_tau),
          .agrees = std::abs(mean(beta) - 1) < 4 * sd * error,
          .checks = {consistent("mean", {mean(beta), sd * error}, beta_sub * subunits),
                     consistent("SD", {deviation(beta), sd * error / 2}, sd),
                     consistent("correlation time", {our_tau, tau * error}, tau)}};
}

}  // namespace

/// Section 5.2: the continuous dark noise, which must not depend on the step.
Result houillon2010_dark_noise() {
  const Recording dark = run("houillon2010/dark_noise");
  return {.pictures = {{"dark_noise", against_time("cGMP hydrolysis in darkness",
                                                   {{{"β", "1/s"}, {curve("", dark.time, dark["pde.beta"])}}})}},
          .claims = {dark_noise_claim(0.02), dark_noise_claim(0.2)}};
}

}  // namespace papers
