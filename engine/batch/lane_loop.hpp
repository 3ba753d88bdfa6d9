// How the runs of a batch go through time, one in each lane of a vector.
//
// Each lane has its own time, step and agenda. In each round, every lane tries one step, by the explicit or the
// implicit method as it has chosen. That ends no later than the next edge or tick that its rates read. Then the lanes
// go through the instants that their steps have passed, on interpolated states: edges first, then ticks, and then a
// sample. A lane with fewer of those waits for the others.
//
// These hold throughout:
// - Nothing that is decided for a lane reads another, and a block leaves alone the lanes that have no use for it. So a
//   run's bytes do not depend on its neighbours, or on its place among them.
// - When a lane tries a step it has done every instant before, so the step may overwrite its interpolant.
// - A lane that gets into trouble gives up. The solver of single cells can try harder, and can say what went wrong.
#pragma once

#include "engine/batch/batch_kernel.hpp"
#include "engine/numerics/agenda.hpp"
#include "engine/numerics/step_control.hpp"

namespace retinasc {

/// The samples of each output.
using RunTraces = std::vector<std::vector<double>>;

class LaneLoop {
 public:
  /// It takes `samples` samples, `interval` apart. The program must outlive it.
  LaneLoop(const BatchProgram& program, std::unique_ptr<BatchKernel> kernel, Ticks interval, std::size_t samples);

  std::size_t lanes() const { return width_; }

  /// Begins a run in the next lane. `values` has a place for each node, and `feeds` stand for those of the system.
  void add(std::span<const double> values, std::vector<System::Feed> feeds);

  /// Does the runs that were added, in that order. One that gave up has no traces.
  std::vector<std::optional<RunTraces>> run();

 private:
  struct Lane {
    std::unique_ptr<System> schedule;  ///< only its feeds and tickers
    Agenda agenda;
    RunTraces traces;
    std::size_t place = 0;
    bool gave_up = false;
    StepControl control;
    std::size_t steps_to_forecast = 0;

    Ticks origin = 0;    ///< Times in seconds count from the last stop, so that short steps stay exact late in a run.
    Ticks stop = 0;      ///< the next
    double begin = 0;    ///< of the last step
    double present = 0;  ///< its end
    Ticks reached = 0;   ///< the last instant that it has passed
    std::size_t sampled = 0;
    Ticks next_sample = 0;
    std::size_t burst = 0;  ///< how many samples it is taking

    /// How far through the last step that is.
    double share_at(Ticks time) const;
  };

  void find_stopping_items();
  void run_instants();
  bool run_agendas();
  bool take_samples();
  void keep_burst(Lane& lane);
  bool prepare_step(Lane& lane);
  void forecast_sizes();
  void choose_methods();
  void try_steps();
  void end_step(Lane& lane);

  const BatchProgram& program_;
  std::unique_ptr<BatchKernel> kernel_;
  std::size_t width_;
  Ticks interval_;
  std::size_t samples_;
  std::vector<std::size_t> stopping_items_;  ///< of the agenda
  bool samples_read_time_ = false;

  std::vector<Lane> lanes_;
  std::vector<Lane*> running_;
  std::vector<double> scratch_;      ///< for the agendas
  std::vector<char> is_due_;         ///< by ticker, in any lane
  std::vector<double> share_steps_;  ///< by lane, from one sample to the next
  std::vector<double> bursts_;       ///< by sample, then by output, then by lane

  // The kernel's variables, by lane.
  double* time_;
  double* dt_;
  double* share_;
  double* ahead_;
  double* stiff_;
  double* decay_;
  double* error_;
  double* fault_;
  std::vector<double*> due_;
  std::vector<double*> results_;
};

}  // namespace retinasc
