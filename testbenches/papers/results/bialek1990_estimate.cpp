#include "testbenches.hpp"
#include "toad_rod.hpp"

namespace papers {
namespace {

// As in the config.
constexpr double rod_period = 0.1;
constexpr double bright = 0.02;
constexpr double dark_events = 0.02;
constexpr double pooled_rods = 50;

constexpr std::size_t longest_delay = 120;  // ticks

/// A way to filter the rods' current.
struct Filter {
  std::string name;
  std::function<Trace(const Recording&)> output;
  std::function<Complex(Complex)> transfer;  ///< for the expected value
};

/// Eq. 10 and the second stage, as the config's module `name` should have them.
Filter two_stage(const std::string& name, double alpha, double ratio, double tau) {
  return {name, [=](const Recording& recording) { return recording[name + ".estimate"]; },
          [=, poles = poles_by_eq9(ratio)](Complex s) {
            const Complex z = s / alpha;
            const Complex once = (1.0 - z / poles[0]) * (1.0 - z / poles[1]) * (1.0 + s * tau);
            return 1.0 / (pulse_by_eq7(z) * once * once);
          }};
}

/// `poles` equal first-order sections, applied to the recorded samples.
Filter low_pass(int poles, double time_constant) {
  const double kept = std::exp(-rod_period / time_constant);
  const auto output = [=](const Recording& recording) {
    Trace values = recording["rods.response"];
    for (int pole = 0; pole < poles; ++pole)
      for (std::size_t i = 1; i < values.size(); ++i) values[i] += kept * (values[i - 1] - values[i]);
    return values;
  };
  return {"low-pass", output,
          [=](Complex s) { return std::pow((1 - kept) / (1.0 - kept * std::exp(-s * rod_period)), poles); }};
}

/// A filter with the delay, gain and offset that served it best on the training run.
struct Fitted {
  Filter filter;
  std::size_t delay = 0;
  double gain = 0;
  double offset = 0;
  double training_score = 0;
};

Fitted fit(const Filter& filter, const Recording& training) {
  const Trace output = filter.output(training);
  const Samples light = Samples{training["light.out"]}.first(output.size() - longest_delay);
  const auto delayed = [&](std::size_t delay) { return Samples{output}.subspan(delay, light.size()); };
  const auto best_delay = [&](std::size_t first, std::size_t last, std::size_t stride) {
    std::pair<double, std::size_t> most{-INFINITY, 0};
    for (std::size_t delay = first; delay <= last; delay += stride)
      most = std::max(most, {covariance(light, delayed(delay)), delay});
    return most.second;
  };
  constexpr std::size_t coarse = 6;  // well within the width of a rod's pulse
  const std::size_t rough = best_delay(coarse, longest_delay - coarse, coarse);
  const std::size_t delay = best_delay(rough - coarse, rough + coarse, 1);
  const Samples best = delayed(delay);
  const double gain = covariance(light, best) / covariance(best, best);
  return {filter, delay, gain, mean(light) - gain * mean(best), correlation(light, best)};
}

/// Of one or two poles, with time constants from 30 ms to 11 s in steps of √2.
Fitted best_low_pass(const Recording& training) {
  Fitted best;
  for (const int poles : {1, 2})
    for (int i = -10; i <= 7; ++i) {
      Fitted candidate = fit(low_pass(poles, std::exp2(i / 2.0)), training);
      if (candidate.training_score > best.training_score) best = std::move(candidate);
    }
  return best;
}

/// A filter's estimate of the light in a run that it was not fitted to. Its error is a share of the light's variance.
struct Score {
  std::string name;
  Trace estimate;
  Trace squared_errors;
  double expected_error = 0;
};

/// The same error from the spectra: those of the light, of its photons, and eq. 8.
double error_in_theory(const Fitted& fitted, double tau) {
  const double variance = bright * bright / 4;
  const auto light = [&](Complex s) { return 2 * variance * tau / std::norm(1.0 + s * tau); };
  // A sample of the light stands for the middle of its tick, and its photons arrive a tick later.
  const double delay = (static_cast<double>(fitted.delay) - 1.5) * rod_period;
  // Above the samples' Nyquist frequency the rods pass nothing, and a low-pass's formula repeats itself.
  const auto transfer = [&](Complex s) {
    return s.imag() * rod_period < std::numbers::pi ? fitted.filter.transfer(s) : 0;
  };
  const double shared =
      over_spectrum([&](Complex s) { return (transfer(s) * pulse_by_eq7(s) * std::exp(s * delay)).real() * light(s); });
  const double power = over_spectrum([&](Complex s) {
    return std::norm(transfer(s)) * (std::norm(pulse_by_eq7(s)) * (light(s) + bright / 2 / pooled_rods) +
                                     dark_events * noise_by_eq8(s) / pooled_rods);
  });
  const double gain = fitted.gain * pulse_area;
  return 1 + (gain * gain * power - 2 * gain * shared) / variance;
}

Score score(const Fitted& fitted, const Recording& test, double tau) {
  const Trace output = fitted.filter.output(test);
  const Trace& light = test["light.out"];
  Score result{.name = fitted.filter.name, .expected_error = error_in_theory(fitted, tau)};
  for (std::size_t i = 0; i + longest_delay < light.size(); ++i) {
    result.estimate.push_back(fitted.offset + fitted.gain * output[i + fitted.delay]);
    result.squared_errors.push_back(std::pow((result.estimate.back() - light[i]) / (bright / 2), 2));
  }
  return result;
}

/// How much more error `rival` has. Both saw the same noise, so the difference is known far better than either error.
Estimate excess_error(const Score& rival, const Score& tuned) {
  return by_batches(tuned.squared_errors.size(), [&](auto first, auto count) {
    return mean(Samples{rival.squared_errors}.subspan(first, count)) -
           mean(Samples{tuned.squared_errors}.subspan(first, count));
  });
}

/// The claim that `tuned` has less error than all the `rivals`, by over two standard errors.
Claim contest(std::string text, const Score& tuned, const std::vector<Score>& rivals) {
  const Samples errors = tuned.squared_errors;
  const Estimate error =
      by_batches(errors.size(), [&](auto first, auto count) { return mean(errors.subspan(first, count)); });
  Claim claim{.text = std::move(text),
              .paper = "it is optimal",
              .agrees = true,
              .checks = {consistent("error of the tuned filter", error, tuned.expected_error)}};
  Estimate closest{INFINITY};
  for (const Score& rival : rivals) {
    const Estimate excess = excess_error(rival, tuned);
    claim.checks.push_back(
        consistent("excess error of " + rival.name, excess, rival.expected_error - tuned.expected_error));
    claim.agrees = claim.agrees && excess.value > 2 * excess.error;
    if (excess.value >= closest.value) continue;
    closest = excess;
    claim.ours =
        fmt::format("error {}; the best rival ({}) has {:.2f} ± {:.2f} points {}", percent(error.value, 1), rival.name,
                    100 * std::abs(excess.value), 100 * excess.error, excess.value > 0 ? "more" : "less");
  }
  return claim;
}

/// Adds the claims and the picture for light of one correlation time.
void estimate_light(double tau, double duration, Result& result) {
  const auto simulate = [&](double seed) {
    return run("bialek1990/eq6_estimate",
               {{"parameters.tau", tau}, {"simulation.seed", seed}, {"simulation.duration", duration}});
  };
  const Recording training = simulate(1);
  const Recording test = simulate(2);
  const auto scored = [&](const std::string& name, double alpha, double ratio, double time) {
    return score(fit(two_stage(name, alpha, ratio * paper_noise_ratio, time * tau), training), test, tau);
  };
  const Score tuned = scored("tuned", 1, 1, 1);
  const Score smooth = score(best_low_pass(training), test, tau);
  const std::vector<Score> mistuned{scored("low_alpha", 0.25, 1, 1), scored("high_alpha", 4, 1, 1),
                                    scored("low_ratio", 1, 0.25, 1), scored("high_ratio", 1, 4, 1),
                                    scored("short_tau", 1, 1, 0.25), scored("long_tau", 1, 1, 4)};
  const std::string subject = fmt::format("Eq. 6, light correlated over {} s: the two-stage filter beats ", tau);
  result.claims.push_back(contest(subject + "the best low-pass", tuned, {smooth}));
  result.claims.push_back(contest(subject + "itself mistuned fourfold", tuned, mistuned));

  const auto shown = static_cast<std::size_t>(40 * tau / rod_period);
  const auto line = [&](std::string name, Samples values) {
    return curve(std::move(name), Samples{test.time}.first(shown), values.first(shown));
  };
  result.pictures.push_back({fmt::format("estimate_{}ms", 1e3 * tau),
                             against_time(fmt::format("Eq. 6: light correlated over {} s, estimated from 50 rods", tau),
                                          {{{"Light", "R*/s"},
                                            {line("true", test["light.out"]), line("two-stage filter", tuned.estimate),
                                             line("best low-pass", smooth.estimate)}}})});
}

}  // namespace

/// The paper's central claim, on light that is faster and slower than a rod. Every filter is fitted on one seed and
/// scored on another.
Result bialek1990_estimate() {
  Result result;
  // Little of the fast light's variance can be recovered, so it takes longer to tell the filters apart.
  estimate_light(0.25, 16000, result);
  estimate_light(4, 8000, result);
  return result;
}

}  // namespace papers
