// Runs a CellProgram with no compiler.
#include "engine/codegen/lane_interpreter.hpp"
#include "engine/mosaic/kernel.hpp"

namespace retinasc {
namespace {

struct Routines {
  explicit Routines(const CellProgram& program)
      : step{program.lanes, program.step}, accept{program.lanes, program.accept} {
    for (const LaneBlock& block : program.blocks) blocks.emplace_back(program.lanes, block);
    for (const LaneBlock& block : program.inside_blocks) inside_blocks.emplace_back(program.lanes, block);
  }

  LaneRoutine step;
  LaneRoutine accept;
  std::vector<LaneRoutine> blocks;
  std::vector<LaneRoutine> inside_blocks;
};

template <class Real>
class InterpretedCells {
 public:
  InterpretedCells(const CellProgram& program, const Routines& routines, const tile::Job& job)
      : program_{program}, routines_{routines}, job_{job}, lanes_{program.lanes} {}

  void load(tile::Size tile) {
    cell_ = tile * interpreter_lanes;
    stored_ = static_cast<Lanes*>(job_.cells) + tile * program_.stored.size();
    for (std::size_t i = 0; i < program_.lanes.uniforms().size(); ++i)
      lanes_.set_uniform(program_.lanes.uniforms()[i], job_.uniforms[i]);
    load_stored();
    for (std::size_t i = 0; i < program_.frames.size(); ++i)
      for (std::size_t lane = 0; lane < interpreter_lanes; ++lane)
        lanes_[program_.frames[i]][lane] =
            static_cast<Real>(job_.inputs[i][std::min(cell_ + lane, job_.cell_count - 1)]);
  }

  void load_stored() {
    for (std::size_t i = 0; i < program_.stored.size(); ++i) lanes_[program_.stored[i]] = stored_[i];
  }

  bool has_flags() const { return program_.flags.has_value(); }
  bool any_flagged() const {
    return std::ranges::any_of(lanes_[program_.flags->flag], [](Real flag) { return flag != 0; });
  }

  void save() {
    for (std::size_t i = 0; i < program_.changing; ++i) stored_[i] = lanes_[program_.stored[i]];
  }

  void store_output() {
    std::copy_n(lanes_[program_.result].begin(), std::min(interpreter_lanes, job_.cell_count - cell_),
                job_.output + cell_);
  }

  float try_step(double time, double dt) {
    lanes_.set_uniform(program_.dt, dt);
    execute(routines_.step, time);
    float largest = 0;
    for (const Real error : lanes_[program_.result])
      largest = std::max(largest, error < 1e30F ? static_cast<float>(error) : 1e30F);
    return largest;
  }

  void accept() { execute(routines_.accept, 0); }
  void run(int block, double time) { execute(routines_.blocks[block], time); }
  void run_inside(int block, double time, double share) {
    lanes_.set_uniform(program_.share, share);
    execute(routines_.inside_blocks[block], time);
  }
  void set_uniform(int index, double value) { lanes_.set_uniform(program_.lanes.uniforms()[index], value); }

 private:
  using Lanes = typename LaneInterpreter<Real>::Lanes;

  void execute(const LaneRoutine& routine, double time) {
    lanes_.set_uniform(program_.system.time, time);
    lanes_.run(routine, cell_);
  }

  const CellProgram& program_;
  const Routines& routines_;
  const tile::Job& job_;
  LaneInterpreter<Real> lanes_;
  std::size_t cell_ = 0;
  Lanes* stored_ = nullptr;
};

template <class Real>
Kernel interpreter_in(const CellProgram& program) {
  return {interpreter_lanes,
          [&program, routines = Routines{program}](const tile::Job& job, tile::Size first, tile::Size last) {
            InterpretedCells<Real> cells{program, routines, job};
            return tile::run_tiles(cells, job, first, last);
          }};
}

}  // namespace

Kernel interpreted_kernel(const CellProgram& program) {
  return program.single ? interpreter_in<float>(program) : interpreter_in<double>(program);
}

}  // namespace retinasc
