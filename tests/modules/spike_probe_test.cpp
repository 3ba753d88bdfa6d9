#include <retinasc/retinasc.hpp>

#include "modules/scheduler/systemc_kernel.hpp"
#include "tests/pipelines.hpp"

namespace retinasc {
namespace {

/// Those of `integrate_and_fire` at its defaults, from 0.
std::vector<double> leaky_spike_times(double drive, double duration) {
  const double rise = -std::log(1 - 50 / drive) / 50;
  std::vector<double> times;
  for (int i = 0; rise + i * (rise + 0.003) <= duration; ++i) times.push_back(rise + i * (rise + 0.003));
  return times;
}

std::vector<double> times_of_cell(const std::vector<Spike>& spikes, std::uint32_t cell = 0) {
  std::vector<double> times;
  for (const Spike& spike : spikes)
    if (spike.cell == cell) times.push_back(spike.time);
  return times;
}

}  // namespace

class ProbedSpikes : public BothTimings {
 protected:
  static Options options() { return {.timing = std::string{GetParam()} == "event" ? Timing::event : Timing::clocked}; }
};
IN_BOTH_TIMINGS(ProbedSpikes);

TEST_P(ProbedSpikes, ComeAtEachIntervalWithTheirExactTimes) {
  const FreshKernel kernel;
  const Scheduler scheduler{"scheduler", options()};
  IntegrateAndFire cell{"cell", {{"initial.potential", 0}}};
  sc_core::sc_signal<double> drive{"drive", 80};
  sc_core::sc_signal<double> count{"count"};
  cell.drive(drive);
  cell.spikes(count);
  std::vector<Spike> spikes;
  std::vector<double> calls;
  SpikeProbe probe{"probe", 1, 0, {0.0505}, [&](std::span<const std::vector<Spike>> trains) {
                     spikes.insert(spikes.end(), trains[0].begin(), trains[0].end());
                     calls.push_back(sc_core::sc_time_stamp().to_seconds());
                   }};
  probe.in[0](count);
  run_until(0.101);
  EXPECT_LT(worst_difference(calls, {0.0505, 0.101}), 1e-12);
  EXPECT_LT(worst_difference(times_of_cell(spikes), leaky_spike_times(80, 0.101)), 1e-8);
}

TEST_P(ProbedSpikes, MustBeThoseOfACount) {
  const FreshKernel kernel;
  const Scheduler scheduler{"scheduler", options()};
  IntegrateAndFire cell{"cell"};
  sc_core::sc_signal<double> drive{"drive", 80};
  sc_core::sc_signal<double> potential{"potential"};
  cell.drive(drive);
  cell.potential(potential);
  SpikeProbe probe{"probe", 1, 0, {0.1}, [](auto /*trains*/) {}};
  probe.in[0](potential);
  EXPECT_THAT(error_of([] { run_until(0.1); }), HasSubstr("cell.potential, which is no count of spikes"));
}

TEST_P(ProbedSpikes, AreRecordedPastTheLastSample) {
  const Recording recording = run(R"(
    simulation: {duration: 0.1995, sample: 0.15}
    modules:
      field: {type: grating, size: 2x1, mean: 120, contrast: 0}
      grid: integrate_and_fire
      steady: {type: constant, value: 80 /s}
      cell: integrate_and_fire
    connections: [field.out -> grid.drive, steady.out -> cell.drive]
    record: [grid.spikes, cell.potential, cell.spikes])");
  EXPECT_THAT(recording.time, ElementsAre(0, 0.15));
  EXPECT_LT(worst_difference(times_of_cell(recording.spikes("cell.spikes")), leaky_spike_times(80, 0.1995)), 2e-8);
  for (const std::uint32_t cell : {0, 1})
    EXPECT_LT(worst_difference(times_of_cell(recording.spikes("grid.spikes"), cell), leaky_spike_times(120, 0.1995)),
              2e-8);
  EXPECT_THAT(error_of([&] { recording.spikes("cell.potential"); }), HasSubstr("no count of spikes"));
}

}  // namespace retinasc
