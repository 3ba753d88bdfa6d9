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
// The tile knows nothing of events but that a cell may have one in a step, or at an instant. It flags that cell, which
// keeps its old states when the step is accepted. The host then takes that cell alone through the same stretch, by the
// solver of single cells. So the others keep their long steps.
//
// These hold throughout:
// - A tile reads no other tile, and keeps its own Control. So no result depends on the number of threads.
// - A step that is tried changes no state. Only `accept` and the host do.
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
  flag,         ///< the same, and let the cells that it flags have their events
  run_inside,   ///< run the block `index` on states interpolated inside a step
};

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
  double longest_step;
  void* host;
  /// Takes a tile's flagged cells, which have been saved, from `begin` to `end`. `next` is the first task that is not
  /// done. False if one of them fails.
  bool (*take_alone)(const Job& job, Size tile, const Task* next, double begin, double end);
};

/// `tile` is past the last if there was none.
struct Failure {
  Size tile;
  double time;
};

template <class Cells>
__attribute__((always_inline)) inline bool hand_over_flagged(Cells& cells, const Job& job, Size tile, const Task* next,
                                                             double begin, double end) {
  if (!cells.has_flags() || !cells.any_flagged()) return true;
  cells.save();
  const bool sound = job.take_alone(job, tile, next, begin, end);
  cells.load_saved();
  return sound;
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
__attribute__((always_inline)) inline bool integrate(Cells& cells, const Job& job, Size tile, const Task*& task,
                                                     double& t, Control& control) {
  const double end = task->next_stop;
  bool overflowed = false;
  while (t < end) {
    if (cells.has_flags() && control.proposal > job.longest_step) control.proposal = job.longest_step;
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
    if (!hand_over_flagged(cells, job, tile, task, t, reached)) return false;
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
      sound = integrate(cells, job, tile, task, t, control);
      if (!sound || task->action == Action::stop) continue;
      if (task->action == Action::set_uniform) {
        cells.set_uniform(task->index, task->value);
        continue;
      }
      cells.run(task->index, job.origin + t);
      if (task->action == Action::flag) sound = hand_over_flagged(cells, job, tile, task, t, t);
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
