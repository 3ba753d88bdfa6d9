#pragma once

#include "engine/cell/part.hpp"
#include "engine/mosaic/cell_array.hpp"
#include "engine/mosaic/field_check.hpp"
#include "engine/mosaic/response_watch.hpp"
#include "engine/mosaic/start_sources.hpp"
#include "engine/mosaic/task_list.hpp"
#include "engine/spatial/course_field.hpp"

namespace retinasc {

/// The same equations in every cell of a mosaic.
///
/// Edges and ticks are only noted as time goes on. The cells go through all of them in one pass, when an input changes
/// or an output is read, so their states stay in registers for a whole frame.
class MosaicPart final : public Part {
 public:
  /// How it is tied to the spatial stages that are followed through time.
  struct Ties {
    std::vector<PortId> followed;    ///< the outputs that they read
    std::vector<PortId> fed_back;    ///< the inputs that those act on in turn
    std::vector<bool> is_in_loop;    ///< by followed output: it is one of those that act on them
    std::vector<bool> is_passed_on;  ///< by followed output: its course also goes to a part outside that loop
  };

  MosaicPart(Network stages, const Options& options, const Shape& shape, const std::vector<PortId>& outputs,
             const Ties& ties);

  const System& system() const override { return program_.system; }
  std::optional<std::string> warning() const override;
  /// What a user should know of the run so far, if it ends here.
  std::optional<std::string> final_warning() const;

  void start(const std::vector<Frame>& inputs) override;
  /// What happens at `time` itself waits until it is needed, so that it sees the inputs of that instant.
  void advance(Ticks time) override;
  void set_input(std::size_t input, const Frame& value) override { set_field(input, value); }
  void set_field(std::size_t input, const Field& value);
  /// A mosaic's own edges and ticks wait until it is read, so they need no one's attention.
  Ticks next_change() override { return never; }

  std::size_t keep_spikes(PortId output) override { return cells_.lone_cells().keep_spikes(network(), output); }
  void take_spikes(std::size_t train, std::vector<Spike>& spikes) override;

  std::size_t plan_reading(const std::vector<std::size_t>& wanted) override;
  void read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) override;
  /// An output's present values. Throws RunError if one is not finite.
  Frame frame(std::size_t output);
  /// The same in the mosaic's own precision, unchecked.
  const Field& field(std::size_t output);
  bool single() const { return program_.single; }

  // For stretches; see StretchSolver.

  /// Makes one of the system's courses read `values`, where they are. Call it again whenever they have changed.
  void follow(std::size_t course, const CourseField& values);
  /// Goes on to `end` at once, unless it is there already. After that they may change.
  void take_stretch(Ticks end);

  Ticks longest_stretch() const;
  /// Finds the courses of the followed outputs up to `end`, but stays as it is. False if a cell cannot get there.
  bool try_stretch(Ticks end);
  /// About how many edges and ticks that went through.
  std::size_t instants_in_try() const { return instants_in_try_; }

  // A field step is another way to try a stretch; see CellProgram::FieldStep.
  bool has_field_step() const { return program_.field_step.has_value(); }
  /// Does what is due at the present instant, and returns the latest end that a step can have.
  Ticks prepare_field_step();
  void run_pass(std::size_t pass, Ticks end);
  /// After the last pass: the error over that allowed.
  double error_of_field_step(Ticks end);

  /// Goes on to the end of the last try. Throws RunError if that failed.
  void keep_stretch();

  PortId followed_port(std::size_t followed) const { return outputs()[followed_[followed]]; }
  bool is_passed_on(std::size_t followed) const { return is_passed_on_[followed]; }
  /// Its start is not set.
  const CourseField& course_of(std::size_t followed) const { return courses_[followed]; }

  /// The largest in any cell, in the output's unit.
  struct CourseCheck {
    double missed = 0;  ///< between the points of the course
    double rounding = 0;
  };
  CourseCheck check_of(std::size_t followed) const;

  /// What an error of 1 in a course of this `size`, for so many `seconds`, does to the states that it drives, as a
  /// share of their largest values.
  double effect_of(std::size_t course, double size, double seconds) const;

 private:
  /// A CellProgram::Influence at its largest so far, and the state's size now and at its peak.
  struct Influence {
    double on_rate = 0;
    double on_rest = 0;
    double size = 0;
    double peak = 0;
  };

  struct Output {
    PortId port;
    bool of_states_alone = false;  ///< so no edge or tick changes it at once
    std::optional<Field> value;    ///< the present one
    ResponseWatch watch;
  };

  void take_start(const SteadyCells& cells) override;
  void forget_outputs(bool also_of_states);
  void compute(std::size_t output, tile::Values into);
  std::optional<tile::Failure> run(TaskList& tasks, std::span<const tile::Values> outputs, int pass = -1);
  std::span<const tile::Values> course_outputs();
  void catch_up(std::span<const tile::Values> outputs = {});
  void watch(std::size_t output, tile::Values values);
  void learn_terms_of_outputs();
  void learn_influences();
  std::optional<std::string> warning_of_full_count() const;
  std::string advice_on_precision() const;
  void fill_in_cell(std::size_t cell);
  [[noreturn]] void fail_to_step(const tile::Failure& failure);

  CellProgram program_;
  CellArray cells_;
  std::vector<Output> shown_;  ///< by output
  std::vector<std::vector<std::size_t>> readings_;
  std::vector<Field> inputs_;
  std::vector<const Plane*> followed_terms_;  ///< by input; where there is one, it serves in place of the field
  std::vector<tile::Values> varying_inputs_;
  PlanePool planes_;
  std::vector<StartSource> start_sources_;
  Vector values_;  ///< scratch for one cell
  TaskList tasks_;
  bool was_driven_ = false;  ///< An input has taken other values since the start.

  TaskList tried_tasks_;
  std::size_t instants_in_try_ = 0;
  std::optional<tile::Failure> trial_failure_;
  std::vector<std::size_t> followed_;  ///< places among the outputs
  std::vector<bool> is_passed_on_;
  std::vector<CourseField> courses_;      ///< by followed output
  std::vector<double> terms_of_outputs_;  ///< how large they were when last measured, by followed output
  int tries_since_terms_ = 0;
  std::vector<tile::Values> course_outputs_;
  std::vector<Influence> influences_;
  bool tries_influences_ = false;  ///< The last try has measured them.
  bool knows_influences_ = false;
  FieldCheck field_check_;
};

}  // namespace retinasc
