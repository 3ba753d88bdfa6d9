// How a tile of cells goes through a stretch of time. The interpreter includes this file, and each generated kernel
// holds a copy of its text, so it may include no header.
#ifndef RETINASC_TILE_LOOP_HPP
#define RETINASC_TILE_LOOP_HPP

namespace retinasc::tile {

using Size = decltype(sizeof 0);

enum class Action {
  stop,         ///< end a step here, as do all but the last of these
  set_uniform,  ///< give the uniform variable `index` the `value`
  run,          ///< run the block `index`
  output,       ///< the same, and store its result
  run_inside,   ///< run the block `index` on states interpolated inside a step
};

/// Times are in seconds after the job's origin.
struct Event {
  Action action;
  int index;
  double time;
  double value;
  double next_stop;  ///< the time of the first event from this one on that ends a step
};

/// Stops a solver that has all but stopped, as at a rate that switches back and forth. Single cells have one too.
struct StepBudget {
  static constexpr double most = 200000;
  static constexpr double per_second = 2e6;
  static constexpr double per_stop = 1000;

  /// For a step that is tried. False if none is left.
  bool spend() { return --spare > 0; }
  /// For a step that is taken.
  void earn(double dt, bool at_stop) {
    spare += dt * per_second + (at_stop ? per_stop : 0);
    if (spare > most) spare = most;
  }

  double spare = most;
};

/// What a tile keeps of its steps from job to job.
struct Pace {
  double proposal = 1e-3;  ///< the next step to try
  StepBudget budget;
};

struct Job {
  double origin;
  const Event* events;  ///< in order of time; the last ends a step
  Size event_count;
  const double* constants;
  const void* narrow_constants;  ///< the same in the precision of the cells
  const double* uniforms;        ///< their values at the origin
  const double* const* inputs;   ///< a value for each cell
  double* output;
  Size cell_count;
  void* cells;  ///< by tile, then by stored variable, then by lane
  Pace* paces;  ///< by tile
  /// Replaces `first` by a draw for each of `count` cells. With `own_stream` each has its own; otherwise they share
  /// one.
  void (*draw)(int op, double key, double tick, Size cell, bool own_stream, Size count, double* first,
               const double* second);
};

/// `tile` is past the last if there was none.
struct Failure {
  Size tile;
  double time;
};

/// Steps the cells from `t` to the next stop. All share each step, which is as long as the worst of them allows.
template <class Cells>
__attribute__((always_inline)) inline bool integrate(Cells& cells, const Job& job, const Event*& event, double& t,
                                                     Pace& pace) {
  double& proposal = pace.proposal;
  const double end = event->next_stop;
  while (t < end) {
    const bool last = proposal >= end - t;
    const double dt = last ? end - t : (end - t) / __builtin_ceil((end - t) / proposal);
    const float squared_error = cells.try_step(job.origin + t, dt);
    // The estimate is of the fourth order in the step.
    const float growth = 0.9F / __builtin_sqrtf(__builtin_sqrtf(__builtin_sqrtf(squared_error + 1e-7F)));
    const double next = dt * (growth > 0.2F ? growth : 0.2F);
    proposal = last && growth > 1 && proposal > next ? proposal : next;
    if (t + dt == t || dt < 1e-30 || !pace.budget.spend()) return false;
    if (!(squared_error <= 1)) continue;
    const double reached = last ? end : t + dt;
    const double per_dt = 1 / dt;
    for (; event->action == Action::run_inside && event->time <= reached; ++event)
      cells.run_inside(event->index, job.origin + event->time, (event->time - t) * per_dt);
    cells.accept();
    pace.budget.earn(dt, last);
    t = reached;
  }
  return true;
}

template <class Cells>
__attribute__((always_inline)) inline Failure run_tiles(Cells& cells, const Job& job, Size first, Size last) {
  for (Size tile = first; tile < last; ++tile) {
    cells.load(tile);
    double t = 0;
    Pace pace = job.paces[tile];
    bool sound = true;
    for (const Event* event = job.events; sound && event != job.events + job.event_count; ++event) {
      sound = integrate(cells, job, event, t, pace);
      if (!sound || event->action == Action::stop) continue;
      if (event->action == Action::set_uniform)
        cells.set_uniform(event->index, event->value);
      else
        cells.run(event->index, job.origin + t);
      if (event->action == Action::output) cells.store_output();
    }
    cells.save();
    job.paces[tile] = pace;
    if (!sound) return {tile, job.origin + t};
  }
  return {last, 0};
}

}  // namespace retinasc::tile

#endif
