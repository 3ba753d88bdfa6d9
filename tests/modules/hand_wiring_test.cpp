#include <retinasc/retinasc.hpp>

#include "modules/scheduler/systemc_kernel.hpp"
#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

using Wire = sc_core::sc_signal<double>;

/// Writes a function of its input whenever that changes.
struct Combinational : sc_core::sc_module {
  using SC_CURRENT_USER_MODULE = Combinational;
  Combinational(const sc_core::sc_module_name& name, Wire& from, Wire& to, std::function<double(double)> rule)
      : sc_module{name}, function{std::move(rule)} {
    in(from);
    out(to);
    SC_METHOD(react);
    sensitive << in;
  }
  void react() { out.write(function(in.read())); }

  sc_core::sc_in<double> in{"in"};
  sc_core::sc_out<double> out{"out"};
  std::function<double(double)> function;
};

}  // namespace

class HandWired : public BothTimings {
 protected:
  static Options options() { return {.timing = std::string{GetParam()} == "event" ? Timing::event : Timing::clocked}; }

  FreshKernel kernel;
  Wire a{"a"};
  Wire b{"b"};
  Wire c{"c"};
};
IN_BOTH_TIMINGS(HandWired);

TEST_P(HandWired, ASignalWrittenBetweenEdgesCountsFromThatInstant) {
  const Scheduler scheduler{"scheduler", options()};
  Rhodopsin rhodopsin{"rhodopsin"};
  rhodopsin.light(a);
  rhodopsin.active(b);
  a.write(24);
  sc_core::sc_start(100.3, sc_core::SC_MS);
  EXPECT_DOUBLE_EQ(b.read(), 2);
  a.write(0);
  run_until(0.2);
  EXPECT_NEAR(b.read(), 2 * std::exp(-12 * 0.0997), 1e-9);
}

TEST_P(HandWired, ATickSeesWhatAForeignModuleMakesOfThatInstant) {
  const Scheduler scheduler{"scheduler", options()};
  Step step{"step", {{"at", "3 ms"}}};
  const Combinational likelihood{"likelihood", a, b, [](double light) { return 1 + light; }};
  HmmObserver observer{"observer", {{"T01", 0.5}, {"T10", 0.5}}};  // Its odds are then the last likelihood.
  step.out(a);
  observer.likelihood(b);
  observer.odds(c);
  run_until(0.002);
  EXPECT_DOUBLE_EQ(c.read(), 1);
  run_until(0.003);
  EXPECT_DOUBLE_EQ(c.read(), 2);
}

TEST_P(HandWired, APackagedCellIsAModule) {
  const Scheduler scheduler{"scheduler", options()};
  Rod rod{"rod", {{"dark_current", "20 pA"}}};
  rod.light(a);
  rod.ca(b);
  rod.current(c);
  run_until(0.1);
  EXPECT_NEAR(b.read(), 0.8060445, 1e-7);
  EXPECT_NEAR(c.read(), -20, 1e-9);
}

TEST_P(HandWired, AShortFlashSurvivesAForeignModule) {
  const Scheduler scheduler{"scheduler", options()};
  Flash flash{"flash", {{"at", "2.2 ms"}, {"width", "300 us"}, {"photons", 100}}};
  const Combinational relay{"relay", a, b, [](double light) { return light; }};
  Rhodopsin rhodopsin{"rhodopsin", {{"k_R", 1e-6}}};
  flash.out(a);
  rhodopsin.light(b);
  rhodopsin.active(c);
  run_until(0.005);
  EXPECT_NEAR(c.read(), 100, 1e-5);
}

TEST_P(HandWired, DarknessIsFoundThroughAForeignModuleToo) {
  const Scheduler scheduler{"scheduler", options()};
  Wire beta{"beta", 3};
  Wire response;
  InstantPde pde{"pde", {{"gain", 1}}};
  Cgmp cgmp{"cgmp"};
  const Combinational synthesis{"synthesis", b, c, [](double level) { return 6 - level; }};
  Photocurrent channels{"channels", {{"cgmp_dark", "auto"}, {"dark_current", 30}}};
  a.write(4);
  pde.light(a);
  pde.beta(beta);
  cgmp.beta(beta);
  cgmp.alpha(c);
  cgmp.cgmp(b);
  channels.cgmp(b);
  channels.response(response);
  run_until(0.01);
  EXPECT_NEAR(response.read(), 30 * (1 - 1.0 / 3),
              1e-9);  // cGMP is 6 / (1 + beta): 3 in darkness, and 1 in this light.
}

TEST_P(HandWired, ALoopThatNeverSettlesIsAnError) {
  const Scheduler scheduler{"scheduler", options()};
  Sum sum{"sum"};
  Step step{"step", {{"at", "2 ms"}}};
  const Combinational echo{"echo", b, c, [](double value) { return value; }};
  step.out(a);
  sum.a(a);
  sum.b(c);
  sum.out(b);
  EXPECT_THAT(error_of<RunError>([] { run_until(1); }), HasSubstr("sum.b does not settle at t = 0.002 s"));
}

TEST_P(HandWired, UnitsAreCheckedAcrossSignals) {
  const Scheduler scheduler{"scheduler", options()};
  Flash flash{"flash"};
  Calcium calcium{"calcium"};
  flash.out(a);
  calcium.cgmp(a);
  EXPECT_THAT(error_of([] { run_until(1); }), HasSubstr("flash.out carries 1/s, but calcium.cgmp takes uM"));
}

TEST_P(HandWired, ASignalInsideACellIsRightWheneverItIsFirstLookedAt) {
  const Scheduler scheduler{"scheduler", options()};
  Step step{"step", {{"at", "1 ms"}, {"amplitude", 1200}}};
  step.out(a);
  constexpr int deltas = 5;
  sc_core::sc_vector<Rod> rods{"rod", 2 * deltas + 2};
  std::vector<Wire*> inner;
  for (Rod& rod : rods) {
    rod.light(a);
    inner.push_back(
        dynamic_cast<Wire*>(sc_core::sc_find_object((std::string{rod.name()} + ".rhodopsin_active").c_str())));
  }
  const double& traced = inner[0]->read();  // as sc_trace takes it

  // In each delta cycle of an instant, one more signal is read and another is asked for its event.
  struct Looker : sc_core::sc_module {
    using SC_CURRENT_USER_MODULE = Looker;
    Looker(const sc_core::sc_module_name& name, const std::vector<Wire*>& wires) : sc_module{name}, inner{wires} {
      SC_METHOD(look);
    }
    void look() {
      if (++delta == 0) return next_trigger(5, sc_core::SC_MS);
      for (int i = 1; i <= delta; ++i) {
        EXPECT_EQ(inner[i]->read(), inner[0]->read()) << delta;
        EXPECT_EQ(inner[deltas + i]->event(), inner[0]->event()) << delta;
      }
      changes += inner[0]->event() ? 1 : 0;
      if (delta < deltas) next_trigger(sc_core::SC_ZERO_TIME);
    }
    const std::vector<Wire*>& inner;
    int delta = -1;
    int changes = 0;
  } looker{"looker", inner};

  run_until(0.0104);
  EXPECT_EQ(looker.changes, 1);
  EXPECT_NEAR(traced, 100 * (1 - std::exp(-12 * 0.009)), 1e-7);
  for (const Wire* wire : inner) EXPECT_EQ(wire->read(), traced);
}

TEST(HandWiring, NeedsNoScheduler) {
  const FreshKernel kernel;
  Wire out;
  Step step{"step", {{"at", "1.5 ms"}}};
  step.out(out);
  run_until(0.0019);
  EXPECT_EQ(out.read(), 0);
  run_until(0.002);
  EXPECT_EQ(out.read(), 1);
}

TEST(HandWiring, FollowsAClockOfTheUsers) {
  const FreshKernel kernel;
  sc_core::sc_clock clock{"clock", 4, sc_core::SC_MS};
  const Scheduler scheduler{"scheduler", clock};
  Wire out;
  Step step{"step", {{"at", "1 ms"}}};
  step.out(out);
  run_until(0.003);
  EXPECT_EQ(out.read(), 0);
  run_until(0.004);
  EXPECT_EQ(out.read(), 1);
}

}  // namespace retinasc
