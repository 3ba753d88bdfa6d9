#include <complex>
#include <numbers>
#include <retinasc/studies/bode.hpp>

#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

using Phasor = std::complex<double>;
using std::numbers::pi;
using testing::DoubleNear;

Phasor phasor_at(const FrequencyResponse& response, std::size_t i) {
  return std::polar(response.gain[i], response.phase[i] * pi / 180);
}

void expect_transfer(const FrequencyResponse& response, const std::function<Phasor(Phasor)>& expected,
                     double tolerance = 1e-9) {
  ASSERT_FALSE(response.frequency.empty());
  for (std::size_t i = 0; i < response.frequency.size(); ++i)
    EXPECT_LT(std::abs(phasor_at(response, i) / expected({0, 2 * pi * response.frequency[i]}) - 1.0), tolerance)
        << "at " << response.frequency[i] << " Hz";
}

/// Houillon et al. (2010), linearised by hand on a steady light.
struct RodByHand {
  explicit RodByHand(double light) : beta{1 + 1.8e-4 * 220 * light / (12 * 0.625)} {
    // The root of b ca = rho + gamma K / (K + ca).
    const double b = beta * 39.35 / 9.13;
    const double linear = b * 0.06 - 0.01;
    ca = 2 * 50.01 * 0.06 / (linear + std::sqrt(linear * linear + 4 * b * 50.01 * 0.06));
  }

  Phasor alpha_to_ca(Phasor s) const { return 9.13 / ((s + beta) * (s + 39.35)); }
  Phasor loop(Phasor s) const { return -50 * 0.06 / std::pow(0.06 + ca, 2) * alpha_to_ca(s); }
  Phasor operator()(Phasor s) const {
    const Phasor light_to_beta = 1.8e-4 * 220 / ((s + 12.0) * (s + 0.625));
    return -light_to_beta * (ca * 39.35 / 9.13) * alpha_to_ca(s) / (1.0 - loop(s));
  }

  double beta;
  double ca;
};

Pipeline rod_under_light(const Parameters& overrides = {}) {
  return Pipeline::parse(R"(
modules: {light: {type: sine, amplitude: 0}, cell: {type: rod}}
connections: [light.out -> cell.light]
record: [cell.ca])",
                         overrides);
}

/// A pipeline with the open input `in`, and one stage named `stage` whose output `out` is built by `build`.
Pipeline single_stage(const std::function<Expr(Model&, const Expr&)>& build) {
  Catalogue catalogue;
  catalogue.add([build] {
    Model m{"custom"};
    m.output("out", build(m, m.input("in", "1")));
    return m;
  });
  return Pipeline::parse("inputs: {in: stage.in}\noutputs: {out: stage.out}\nmodules: {stage: {type: custom}}", {},
                         catalogue);
}

Expr per_second(double rate) { return Expr{rate, "1/s"}; }

TEST(Bode, RhodopsinIsOnePole) {
  const FrequencyResponse response = bode(rod_under_light({{"cell.k_R", 20}}), "light.out", "cell.rhodopsin.active");
  expect_transfer(response, [](Phasor s) { return 1.0 / (s + 20.0); });
  EXPECT_EQ(response.unit, "s");
  EXPECT_NEAR(response.phase.front(), 0, 5.8);  // atan(0.1): a decade or more from the pole
  EXPECT_NEAR(response.phase.back(), -90, 5.8);
}

TEST(Bode, BipolarFilterHasThePapersPolesAndZeros) {
  const Pipeline filter = Pipeline::parse("inputs: {in: f.current}\nmodules: {f: {type: bipolar_filter, alpha: 2}}");
  const FrequencyResponse response = bode(filter, "f.current", "f.voltage");
  const auto zeros = [](Phasor z) { return (z + 1.0) * (z + 2.0) * (z + 3.0) * (z + 4.0) / 24.0; };
  const auto equation_10 = [&](Phasor s) {
    const Phasor pole{-2.42515, 0.93881};
    const Phasor z = s / 2.0;
    return zeros(z) * std::pow(std::norm(pole) / ((z - pole) * (z - std::conj(pole))), 2);
  };
  expect_transfer(response, equation_10, 1e-4);
  for (std::size_t i = 0; i < response.gain.size(); ++i) {
    const double w = pi * response.frequency[i];  // in units of alpha
    const double equation_9 = std::abs(zeros({0, w})) * 1.245 / (1 + 0.245 * (1 + w * w) * (1 + w * w / 9));
    EXPECT_NEAR(response.gain[i] / equation_9, 1, 1e-9);
  }
  EXPECT_EQ(response.unit, "mV/pA");
}

TEST(Bode, RodMatchesItsLinearisationFromDarknessToSunlight) {
  for (const double light : {0.0, 100.0, 8e6})
    for (const char* from : {"light.out", "cell.light", "cell.rhodopsin.light"})
      expect_transfer(bode(rod_under_light({{"light.mean", light}}), from, "cell.ca"), RodByHand{light});
}

TEST(Bode, DefaultRangeCoversTheSlowestAndFastestRates) {
  const FrequencyResponse response = bode(rod_under_light({{"light.mean", 8e6}}), "light.out", "cell.ca");
  EXPECT_LT(2 * pi * response.frequency.front(), 0.625 / 10);
  EXPECT_GT(2 * pi * response.frequency.back(), 42'000 * 10);
}

TEST(Bode, OpenInputsAndADarkStartAreDarkness) {
  expect_transfer(bode(Pipeline::packaged("rod"), "light", "ca"), RodByHand{0});
  expect_transfer(bode(rod_under_light({{"light.mean", 100}, {"simulation.start", "dark"}}), "light.out", "cell.ca"),
                  RodByHand{0});
}

TEST(Bode, TimingAndCouplingPlayNoPart) {
  const Pipeline rod =
      rod_under_light({{"light.mean", 100}, {"simulation.coupling", "registered"}, {"simulation.timing", "event"}});
  expect_transfer(bode(rod, "light.out", "cell.ca"), RodByHand{100});
}

TEST(Bode, DrivingASignalOpensTheLoopThroughIt) {
  const Pipeline rod = rod_under_light({{"light.mean", 100}});
  const RodByHand by_hand{100};
  expect_transfer(bode(rod, "cell.cgmp.alpha", "cell.ca"), [&](Phasor s) { return by_hand.alpha_to_ca(s); });
  expect_transfer(bode(rod, "cell.ca", "cell.ca"), [&](Phasor s) { return by_hand.loop(s); });
}

TEST(Bode, AgreesWithASmallSimulatedSine) {
  const Pipeline rod = rod_under_light(
      {{"light.mean", 100}, {"light.amplitude", 0.1}, {"simulation.duration", 30}, {"simulation.sample", 0.01}});
  const Recording run = rod.run();
  Phasor measured;
  for (std::size_t i = run.time.size() - 100; i < run.time.size(); ++i)  // the last period
    measured += run["cell.ca"][i] * std::polar(2 / (100 * 0.1), pi / 2 - 2 * pi * run.time[i]);
  EXPECT_LT(std::abs(measured / phasor_at(bode(rod, "light.out", "cell.ca", {1}), 0) - 1.0), 1e-3);
}

TEST(Bode, PhaseCountsEveryTurnOnAnyGrid) {
  EXPECT_THAT(bode(rod_under_light(), "light.out", "cell.ca", {1e6, 1e-6}).phase,
              ElementsAre(DoubleNear(-540, 0.01), DoubleNear(-180, 0.01)));
  EXPECT_THAT(bode(rod_under_light(), "light.out", "cell.response", {1e6}).phase, ElementsAre(DoubleNear(-270, 0.01)));
}

TEST(Bode, FollowsAThousandLags) {
  const Pipeline chain = single_stage([](Model& m, Expr signal) {
    for (int i = 0; i < 1000; ++i) {
      const Expr x = m.state("x" + std::to_string(i), "1");
      m.rate(x, per_second(2 * pi) * (signal - x));
      signal = x;
    }
    return signal;
  });
  const FrequencyResponse response = bode(chain, "in", "out", {1, 100});
  EXPECT_NEAR(std::log2(response.gain[0]), -500, 1e-9);
  EXPECT_NEAR(response.phase[0], -45'000, 1e-6);
  EXPECT_EQ(response.gain[1], 0);
  EXPECT_TRUE(std::isnan(response.phase[1]));
}

TEST(Bode, AnIntegratorLagsAQuarterTurn) {
  const Pipeline integrator = single_stage([](Model& m, const Expr& in) {
    Expr x = m.state("x", "1");
    m.rate(x, per_second(1) * in);
    return x;
  });
  const FrequencyResponse response = bode(integrator, "in", "out");
  expect_transfer(response, [](Phasor s) { return 1.0 / s; });
  EXPECT_THAT(response.phase, testing::Each(DoubleNear(-90, 1e-9)));
}

/// x and v alone ring for ever at 1 Hz; `damping` couples them to a third state.
Pipeline resonator(double damping) {
  return single_stage([damping](Model& m, const Expr& in) {
    Expr x = m.state("x", "1");
    const Expr v = m.state("v", "1");
    const Expr w = m.state("w", "1");
    m.rate(x, per_second(2 * pi) * v);
    m.rate(v, per_second(2 * pi) * (in - x - damping * w));
    m.rate(w, per_second(2 * pi) * (v - w));
    return x;
  });
}

TEST(Bode, SurvivesAZeroPivot) {
  expect_transfer(bode(resonator(1), "in", "out", {1, 1 + 1e-13}), [](Phasor s) {
    const Phasor z = s / (2 * pi);
    return 1.0 / (z * z + 1.0 + z / (z + 1.0));
  });
}

TEST(Bode, AnUndampedPoleIsAnErrorOnlyAtItsFrequency) {
  EXPECT_THAT(error_of<RunError>([] { bode(resonator(0), "in", "out", {1}); }), HasSubstr("unbounded at 1 Hz"));
  expect_transfer(bode(resonator(0), "in", "out", {0.5, 2}),
                  [](Phasor s) { return 1.0 / (s * s / (4 * pi * pi) + 1.0); });
}

TEST(Bode, RefusesAnInfiniteSlope) {
  const Pipeline root = single_stage([](Model& /*m*/, const Expr& in) { return sqrt(in); });
  EXPECT_THAT(error_of([&] { bode(root, "in", "out"); }), HasSubstr("stage has no finite slope"));
}

TEST(Bode, OnlyStagesOnThePathNeedBeContinuousOrAtRest) {
  Catalogue catalogue;
  catalogue.add([] {
    Model m{"counter"};
    const Expr count = m.state("count", "1");
    m.rate(count, per_second(1) * m.input("in", "1"));
    m.output("out", count);
    return m;
  });
  const Pipeline pipeline = Pipeline::parse(R"(
modules:
  light: {type: constant, value: 5}
  held: {type: gain, period: 10 ms}
  r: {type: rhodopsin}
  total: {type: counter}
connections: [light.out -> held.in, held.out -> r.light, r.active -> total.in])",
                                            {}, catalogue);
  expect_transfer(bode(pipeline, "held.out", "r.active"), [](Phasor s) { return 1.0 / (s + 12.0); });
  EXPECT_THAT(error_of([&] { bode(pipeline, "light.out", "r.active"); }), HasSubstr("held is discrete, noisy or held"));
  EXPECT_THAT(error_of([&] { bode(pipeline, "r.light", "total.out"); }), HasSubstr("total has no steady state"));
}

TEST(Bode, AStageIsNoisyOnlyWhileItsNoiseIsOn) {
  const std::string yaml = "inputs: {light: rod.light}\nmodules: {rod: {type: linear_rod}}";
  // The transform of exp(-t) (1 - exp(-t))^3, whose peak is 27/256.
  expect_transfer(bode(Pipeline::parse(yaml), "light", "rod.response"),
                  [](Phasor s) { return 256.0 / 27 * 6 / ((s + 1.0) * (s + 2.0) * (s + 3.0) * (s + 4.0)); });
  const Pipeline noisy = Pipeline::parse(yaml, {{"rod.dark_rate", 0.02}});
  EXPECT_THAT(error_of([&] { bode(noisy, "light", "rod.response"); }), HasSubstr("rod is discrete, noisy or held"));
}

TEST(Bode, RefusesFrequenciesThatAreNotPositive) {
  for (const double frequency : {0.0, -1.0, std::nan("")})
    EXPECT_THAT(error_of([&] {
                  bode(rod_under_light(), "light.out", "cell.ca", {1, frequency});
                }),
                HasSubstr("above 0 Hz"));
}

TEST(LogSpaced, HasEqualRatiosAndExactEnds) {
  EXPECT_THAT(log_spaced(0.3, 30, 3), ElementsAre(0.3, DoubleNear(3, 1e-14), 30));
  EXPECT_THAT(log_spaced(2, 2, 1), ElementsAre(2));
  EXPECT_THAT(error_of([] { log_spaced(0, 1, 5); }), HasSubstr("above 0"));
  EXPECT_THAT(error_of([] { log_spaced(1, 2, 1); }), HasSubstr("at least 2"));
}

}  // namespace
}  // namespace retinasc
