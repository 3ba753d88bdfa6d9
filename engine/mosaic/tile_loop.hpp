// The tile loop: how the cells of a mosaic go through a stretch of time.
//
// A tile is as many cells as fill a few vectors. A job is a list of tasks in order of time, which is the same for every
// tile: an edge changes a uniform variable, a tick runs a block of code, and an output is stored. Each tile is loaded
// once, goes through the whole list while its states stay in registers, and is saved.
//
// Between two tasks that stop it, a tile takes adaptive steps. All its cells share each step, which is accepted if the
// worst of them meets the tolerance, and is explicit unless one of them is too stiff for that. A tick that no rate
// reads needs no stop: it runs after the step that passes it, on states that are interpolated inside that step.
//
// Cells that have events, delays or guards do not share their steps. Each has a clock of its own, with which it crosses
// the *span* from one stop to the next, while those that are done wait. A step is cut where a guard changes, and the
// event that this triggers happens at once. That is all that the tile knows of events. A cell to which more happens,
// such as two events that interact, a delay, or steps that keep failing, is handed to the host, which takes it a little
// way alone by the solver of single cells.
//
// These hold throughout:
// - A tile reads no other tile, and keeps its own Control. So no result depends on the number of threads.
// - A step that is tried changes no state. Only `accept`, the phases `advance` and `fire`, and the host do.
// - Every task runs exactly once, in order, and the last one is a stop.
// - Time counts from the job's origin, so that short steps stay exact late in a run.
//
// `Cells` is the compiled kernel or the interpreter, and supplies the arithmetic. Each generated kernel holds a copy of
// this file's text after that of step_control.hpp, so it may include nothing else.
#ifndef RETINASC_TILE_LOOP_HPP
#define RETINASC_TILE_LOOP_HPP

#ifndef RETINASC_STEP_CONTROL_HPP
#include "engine/numerics/step_control.hpp"
#endif

namespace retinasc::tile {

using Size = decltype(sizeof 0);

enum class Action {
  stop,         ///< end a step here, as do all but the last of these
  set_uniform,  ///< give the uniform variable `index` the `value`
  run,          ///< run the block `index`
  output,       ///< the same, and store its result
  courses,      ///< the same, and store the terms of the courses
  events,       ///< let the cells have the events of this instant
  run_inside,   ///< run the block `index` on states interpolated inside a step
};

/// The blocks that work the cells' own clocks.
enum class Phase {
  begin,    ///< a span
  fire,     ///< the events that are triggered now
  plan,     ///< the length of each cell's step
  judge,    ///< the step that was tried, by its error and its guards
  locate,   ///< the crossings in it
  advance,  ///< as far as it holds
};
inline constexpr Size phase_count = 6;

/// Variables by which those mark some cells, with a value that is not 0.
enum class Mark {
  unfinished,  ///< It has not reached the end of the span.
  rejected,    ///< Its step's error is too large.
  crossing,    ///< A guard changes in its step.
  fired,       ///< The value has a bit for each event that it has had, of those that may be spikes.
  again,       ///< Those events have changed a condition.
  alone,       ///< The host must take it from when its step began to when it ends.
};
inline constexpr Size mark_count = 6;

/// A bit for each cell of a tile.
using LaneSet = unsigned;

/// Times are in seconds after the job's origin.
struct Task {
  Action action;
  int index;
  double time;
  double value;
  double next_stop;  ///< the time of the first task from this one on that ends a step
};

struct Control : StepControl {
  int brief_pause = 0;  ///< how many more steps go by before a brief one is tried again
};

/// A float or a double for each cell.
struct Values {
  void* first;
  bool single;
};

/// What a tile shows its host of the cells in `lanes`. Their clocks count from the `begin` of the span.
struct Moment {
  Size tile;
  const Task* next;  ///< the first that is not done
  double begin;
  double end;
  LaneSet lanes;
  Values began;
  Values elapsed;
  Values fired;
};

struct Job {
  double origin;
  const Task* tasks;  ///< in order of time; the last ends a step
  Size task_count;
  const double* uniforms;  ///< their values at the origin
  const Values* inputs;
  const Values* outputs;
  Size cell_count;
  Size pitch;  ///< from one stored variable to the next, in values
  // The first of each pair is as the job finds it, and the second as it leaves it. They differ for a job on trial.
  const void* cells;  ///< by stored variable, then by cell
  void* saved_cells;
  const Control* controls;  ///< by tile
  Control* saved_controls;
  int pass;  ///< If it is not negative, the job is that pass of a field step, and has no tasks.
  void* host;
  /// Takes cells that have been saved on alone. False if one of them fails.
  bool (*take_alone)(const Job& job, const Moment& moment);
  void (*note_events)(const Job& job, const Moment& moment);
};

/// `tile` is past the last if there was none.
struct Failure {
  Size tile;
  double time;
};

template <class Cells>
__attribute__((always_inline)) inline bool hand_over(Cells& cells, const Job& job, Moment& moment, LaneSet lanes) {
  if (__builtin_expect(lanes == 0, 1)) return true;
  moment.lanes = lanes;
  cells.show_clocks(moment);
  cells.save();
  const bool sound = job.take_alone(job, moment);
  cells.load_saved();
  return sound;
}

/// Lets each cell have the events that its conditions trigger, one after another.
template <class Cells>
__attribute__((always_inline)) inline bool fire(Cells& cells, const Job& job, Moment& moment) {
  constexpr int most_rounds = 4;
  for (int round = 1;; ++round) {
    cells.run_phase(Phase::fire);
    moment.lanes = cells.lanes_with(Mark::fired);
    if (moment.lanes != 0) {
      cells.show_clocks(moment);
      job.note_events(job, moment);
    }
    const LaneSet again = cells.lanes_with(Mark::again);
    if (!hand_over(cells, job, moment, cells.lanes_with(Mark::alone) | (round == most_rounds ? again : 0)))
      return false;
    if (again == 0 || round == most_rounds) return true;
  }
}

/// Takes each cell through a span on its own clock. A span of no length has only the events of its instant.
template <class Cells>
__attribute__((always_inline)) inline bool cross_span(Cells& cells, const Job& job, Moment& moment) {
  cells.begin_step(job.origin + moment.begin, moment.end - moment.begin);
  cells.run_phase(Phase::begin);
  for (bool may_fire = true;;) {
    if (may_fire && !fire(cells, job, moment)) return false;
    if (cells.lanes_with(Mark::unfinished) == 0) return true;
    cells.run_phase(Phase::plan);
    cells.stiffness() > 1 ? cells.try_implicit() : cells.try_explicit();
    cells.run_phase(Phase::judge);
    if (cells.lanes_with(Mark::rejected) != 0) cells.reject();
    may_fire = cells.lanes_with(Mark::crossing) != 0;
    if (may_fire) cells.run_phase(Phase::locate);
    cells.run_phase(Phase::advance);
    cells.accept();
    const LaneSet alone = cells.lanes_with(Mark::alone);
    if (!hand_over(cells, job, moment, alone)) return false;
    may_fire |= alone != 0;
  }
}

/// Takes cells that have clocks from `t` to a task, and through the events of that instant if the task is those.
template <class Cells>
__attribute__((always_inline)) inline bool follow_clocks(Cells& cells, const Job& job, Size tile, const Task* task,
                                                         double& t) {
  constexpr double longest_span = 0.05;  // A clock in single precision resolves 4 ns of that.
  for (bool has_instant = task->action == Action::events; t < task->time || has_instant;) {
    has_instant &= t < task->time;
    const double end = cells.is_single() && task->time - t > longest_span ? t + longest_span : task->time;
    Moment moment{tile, task, t, end, 0, {}, {}, {}};
    if (!cross_span(cells, job, moment)) return false;
    t = end;
  }
  return true;
}

/// Whether the step that has begun meets the tolerance. After one that `overflowed`, the next is implicit.
template <class Cells>
__attribute__((always_inline)) inline bool try_step(Cells& cells, Control& control, double dt, bool last,
                                                    bool& overflowed) {
  const float stiffness = overflowed ? 2 : cells.stiffness();
  const bool is_implicit = stiffness > 1;
  if (stiffness < 0.25F && cells.has_brief_step() && control.proposal > 3 * dt && --control.brief_pause < 0) {
    control.brief_pause = cells.try_brief() <= 1 ? 0 : 6;
    if (control.brief_pause == 0) return true;
  }
  const float squared_error = is_implicit ? cells.try_implicit() : cells.try_explicit();
  overflowed = !(squared_error < 1e30F);
  // The estimate is of the fourth order in the step, or for an explicit one of the fifth.
  const float growth = 0.9F / __builtin_sqrtf(__builtin_sqrtf(__builtin_sqrtf(squared_error + 1e-7F)));
  control.propose(dt * (growth > 0.2F ? growth : 0.2F), last && growth > 1);
  if (squared_error > 1 && !is_implicit && !overflowed) cells.reject();
  return squared_error <= 1;
}

/// Steps the cells from `t` to the next stop. All share each step, which is as long as the worst of them allows.
template <class Cells>
__attribute__((always_inline)) inline bool integrate(Cells& cells, const Job& job, const Task*& task, double& t,
                                                     Control& control) {
  const double end = task->next_stop;
  bool overflowed = false;
  while (t < end) {
    if (!control.may_try(t)) return false;
    const bool last = control.reaches(end - t);
    const double dt = last ? end - t : (end - t) / __builtin_ceil((end - t) / control.proposal);
    cells.begin_step(job.origin + t, dt);
    if (!try_step(cells, control, dt, last, overflowed)) continue;
    const double reached = last ? end : t + dt;
    const double per_dt = 1 / dt;
    for (; task->action == Action::run_inside && task->time <= reached; ++task)
      cells.run_inside(task->index, job.origin + task->time, (task->time - t) * per_dt);
    cells.accept();
    control.earn(dt, last);
    t = reached;
  }
  return true;
}

template <class Cells>
__attribute__((always_inline)) inline Failure run_tiles(Cells& cells, const Job& job, Size first, Size last) {
  for (Size tile = first; tile < last; ++tile) {
    cells.load(tile);
    double t = 0;
    Control control = job.controls[tile];
    bool sound = true;
    for (const Task* task = job.tasks; sound && task != job.tasks + job.task_count; ++task) {
      sound = cells.has_clocks() ? follow_clocks(cells, job, tile, task, t) : integrate(cells, job, task, t, control);
      if (!sound || task->action == Action::stop || task->action == Action::events) continue;
      if (task->action == Action::set_uniform) {
        cells.set_uniform(task->index, task->value);
        continue;
      }
      cells.run(task->index, job.origin + t);
      if (task->action == Action::output) cells.store_output();
      if (task->action == Action::courses) cells.store_courses();
    }
    cells.save();
    job.saved_controls[tile] = control;
    if (!sound) return {tile, job.origin + t};
  }
  return {last, 0};
}

}  // namespace retinasc::tile

#endif
