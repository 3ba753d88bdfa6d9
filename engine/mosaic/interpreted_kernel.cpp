// Runs a CellProgram with no compiler.
#include "engine/codegen/lane_interpreter.hpp"
#include "engine/mosaic/kernel.hpp"

namespace retinasc {
namespace {

struct Routines {
  explicit Routines(const CellProgram& program)
      : implicit_step{program.lanes, program.implicit_step},
        explicit_step{program.lanes, program.explicit_step},
        brief_step{program.lanes, program.brief_step},
        stiffness{program.lanes, program.stiffness},
        accept{program.lanes, program.accept},
        reject{program.lanes, program.reject} {
    for (const LaneBlock& block : program.blocks) blocks.emplace_back(program.lanes, block);
    for (const LaneBlock& block : program.inside_blocks) inside_blocks.emplace_back(program.lanes, block);
    for (std::size_t i = 0; program.clocks && i < tile::phase_count; ++i)
      phases.emplace_back(program.lanes, program.clocks->phases[i]);
    if (!program.field_step) return;
    for (const LaneBlock& block : program.field_step->passes) passes.emplace_back(program.lanes, block);
  }

  LaneRoutine implicit_step;
  LaneRoutine explicit_step;
  LaneRoutine brief_step;
  LaneRoutine stiffness;
  LaneRoutine accept;
  LaneRoutine reject;
  std::vector<LaneRoutine> blocks;
  std::vector<LaneRoutine> inside_blocks;
  std::vector<LaneRoutine> phases;
  std::vector<LaneRoutine> passes;
};

template <class Real>
class InterpretedCells {
 public:
  InterpretedCells(const CellProgram& program, const Routines& routines, const tile::Job& job)
      : program_{program}, routines_{routines}, job_{job}, lanes_{program.lanes} {}

  void load(tile::Size tile) {
    cell_ = tile * interpreter_lanes;
    saved_ = static_cast<Lanes*>(job_.saved_cells) + tile;
    for (std::size_t i = 0; i < program_.lanes.uniforms().size(); ++i)
      lanes_.set_uniform(program_.lanes.uniforms()[i], job_.uniforms[i]);
    for (std::size_t lane = 0; lane < interpreter_lanes; ++lane)
      lanes_[program_.is_cell][lane] = cell_ + lane < job_.cell_count ? 1 : 0;
    load_from(static_cast<const Lanes*>(job_.cells) + tile);
    for (std::size_t i = 0; i < program_.frames.size(); ++i)
      for (std::size_t lane = 0; lane < interpreter_lanes; ++lane)
        lanes_[program_.frames[i]][lane] =
            static_cast<Real>(value_in(job_.inputs[i], std::min(cell_ + lane, job_.cell_count - 1)));
  }

  void load_saved() { load_from(saved_); }

  bool has_clocks() const { return program_.clocks.has_value(); }
  bool is_single() const { return program_.single; }
  void run_phase(tile::Phase phase) { lanes_.run(routines_.phases[static_cast<std::size_t>(phase)], cell_); }
  tile::LaneSet lanes_with(tile::Mark mark) const {
    tile::LaneSet lanes = 0;
    for (std::size_t lane = 0; lane < interpreter_lanes; ++lane)
      lanes |= tile::LaneSet{lanes_[program_.clocks->mark(mark)][lane] != 0} << lane;
    return lanes;
  }
  void show_clocks(tile::Moment& moment) {
    moment.began = {lanes_[program_.clocks->began].data(), program_.single};
    moment.elapsed = {lanes_[program_.clocks->elapsed].data(), program_.single};
    moment.fired = {lanes_[program_.clocks->mark(tile::Mark::fired)].data(), program_.single};
  }

  void save() {
    for (std::size_t i = 0; i < program_.changing; ++i) saved_[i * pitch_] = lanes_[program_.stored[i]];
  }

  void store_output() { store(program_.result, job_.outputs[0]); }
  void store_courses() {
    for (std::size_t i = 0; i < program_.course_terms.size(); ++i) store(program_.course_terms[i], job_.outputs[i]);
  }

  void pass(int index, tile::Size tile) {
    load(tile);
    lanes_.run(routines_.passes[index], cell_);
    for (const LaneAssignment& assignment : routines_.passes[index].assignments) {
      const auto place_in = [&](const std::vector<Node>& all) -> std::size_t {
        return std::ranges::find(all, assignment.variable) - all.begin();
      };
      if (const std::size_t place = place_in(program_.stored); place < program_.changing)
        saved_[place * pitch_] = lanes_[assignment.variable];
      if (const std::size_t place = place_in(program_.course_terms); place < program_.course_terms.size())
        store(assignment.variable, job_.outputs[place]);
    }
  }

  void report(double* measures) const {
    for (const Node measure : program_.measures) *measures++ = largest(measure);
  }

  void begin_step(double time, double dt) {
    lanes_.set_uniform(program_.system.time, time);
    lanes_.set_uniform(program_.dt, dt);
  }
  float stiffness() { return program_.stiffness.empty() ? 2 : result_of(routines_.stiffness); }
  bool has_brief_step() const { return !program_.brief_step.empty(); }
  float try_brief() { return result_of(routines_.brief_step); }
  float try_implicit() { return result_of(routines_.implicit_step); }
  float try_explicit() { return result_of(routines_.explicit_step); }

  void accept() { lanes_.run(routines_.accept, cell_); }
  void reject() { lanes_.run(routines_.reject, cell_); }
  void run(int block, double time) { execute(routines_.blocks[block], time); }
  void run_inside(int block, double time, double share) {
    lanes_.set_uniform(program_.share, share);
    execute(routines_.inside_blocks[block], time);
  }
  void set_uniform(int index, double value) { lanes_.set_uniform(program_.lanes.uniforms()[index], value); }

 private:
  using Lanes = typename LaneInterpreter<Real>::Lanes;

  void load_from(const Lanes* stored) {
    for (std::size_t i = 0; i < program_.stored.size(); ++i) lanes_[program_.stored[i]] = stored[i * pitch_];
  }

  void store(Node variable, tile::Values to) const {
    const std::span<const Real> values{lanes_[variable].data(), std::min(interpreter_lanes, job_.cell_count - cell_)};
    if (to.single)
      std::ranges::transform(values, static_cast<float*>(to.first) + cell_,
                             [](Real x) { return static_cast<float>(x); });
    else
      std::ranges::copy(values, static_cast<double*>(to.first) + cell_);
  }

  /// NaN counts as huge.
  Real largest(Node variable) const {
    Real found = 0;
    for (const Real value : lanes_[variable]) found = std::max<Real>(found, value < 1e30F ? value : 1e30F);
    return found;
  }

  float result_of(const LaneRoutine& routine) {
    lanes_.run(routine, cell_);
    return static_cast<float>(largest(program_.result));
  }

  void execute(const LaneRoutine& routine, double time) {
    lanes_.set_uniform(program_.system.time, time);
    lanes_.run(routine, cell_);
  }

  const CellProgram& program_;
  const Routines& routines_;
  const tile::Job& job_;
  LaneInterpreter<Real> lanes_;
  std::size_t pitch_ = job_.pitch / interpreter_lanes;
  std::size_t cell_ = 0;
  Lanes* saved_ = nullptr;
};

template <class Real>
Kernel interpreter_in(const CellProgram& program) {
  return {
      interpreter_lanes, [&program, routines = Routines{program}](const tile::Job& job, tile::Size first,
                                                                  tile::Size last, double* measures) {
        InterpretedCells<Real> cells{program, routines, job};
        for (tile::Size tile = first; job.pass >= 0 && tile < last; ++tile) cells.pass(job.pass, tile);
        const tile::Failure failure = job.pass < 0 ? tile::run_tiles(cells, job, first, last) : tile::Failure{last, 0};
        cells.report(measures);
        return failure;
      }};
}

}  // namespace

Kernel interpreted_kernel(const CellProgram& program) {
  return program.single ? interpreter_in<float>(program) : interpreter_in<double>(program);
}

}  // namespace retinasc
