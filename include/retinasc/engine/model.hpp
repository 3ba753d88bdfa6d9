#pragma once

#include <memory>
#include <optional>
#include <retinasc/engine/expr.hpp>
#include <retinasc/engine/parameters.hpp>
#include <string>
#include <utility>
#include <vector>

namespace retinasc {

class FrameSource;
class SpatialOperation;
struct ModelData;

/// A stage as equations: the one description from which every solver and every report works.
///
///     Model m{"leak", "A leaky integrator."};
///     const Expr in = m.input("in", "uM", "what it follows");
///     const Expr tau = m.parameter("tau", 0.2, "s", positive, "time constant");
///     const Expr x = m.state("x", "uM", "the running mean");
///     m.rate(x, (in - x) / tau);
///     m.output("out", x, "the running mean");
///
/// A mistake, such as a rate in the wrong unit, throws InputError from the call that makes it.
class Model {
 public:
  explicit Model(std::string type, std::string summary = {}, std::string source = {});
  Model(const Model& other);
  Model(Model&& other) noexcept;
  Model& operator=(Model other) noexcept;
  ~Model();

  // Ports. The unit `any` is taken from a parameter that was given with a unit, or else from the wiring.

  Expr input(const std::string& name, const Unit& unit, const std::string& meaning = {});
  void output(const std::string& name, const Expr& value, const std::string& meaning = {});
  /// For a source: the least that its output can be, so that a user is warned of negative light.
  void lowest_output(const Expr& value);
  /// Makes `any` mean `unit`, unless a parameter is given in another dimension. Then no range applies to those in
  /// `any`.
  void prefer_unit(const Unit& unit);

  // Parameters.

  Expr parameter(const std::string& name, double fallback, const Unit& unit, const Range& range,
                 const std::string& meaning = {});
  /// A parameter that shapes the equations, such as a count or a path. The function that builds the model reads it
  /// from the parameters that it is given; this documents it and makes `set` accept it.
  void setting(const std::string& name, const std::string& fallback, const std::string& meaning);
  /// The same, with no default.
  void required_setting(const std::string& name, const std::string& meaning);
  /// Lets a user give `word` for `parameter`, which then stands for `value`.
  void keyword(const Expr& parameter, const std::string& word, const Expr& value, const std::string& meaning);
  /// The same, where the word stands for the value of that parameter in the stage that drives `input`.
  void keyword_from_driver(const Expr& parameter, const std::string& word, const Expr& input,
                           const std::string& meaning);
  /// Makes `set` refuse `word` for any parameter unless `parameter` lies strictly between `low` and `high`.
  void keyword_needs(const std::string& word, const Expr& parameter, const Expr& low, const Expr& high);

  // Continuous states.

  Expr state(const std::string& name, const Unit& unit, const std::string& meaning = {},
             const Range& range = unbounded);
  /// The derivative of `state` with respect to time.
  void rate(const Expr& state, const Expr& value);

  /// Makes `state` start at `value`, a formula in the parameters, in place of its steady state. The stages downstream
  /// start adapted to that value. A user's `initial.STATE` replaces it.
  void start_at(const Expr& state, const Expr& value);

  /// Says that the states are of about this size in their own units, or larger, so that errors need not be relative
  /// below a thousandth of it. That spares the solver from finding their sizes. It does not apply to a state in `any`.
  void typical_size(double size);

  /// Something that happens whenever a condition becomes true.
  struct Event {
    std::string name;
    Expr condition;
    /// Continuous states and their new values, which they all take together. One that only events change has the rate
    /// 0.
    std::vector<std::pair<Expr, Expr>> assignments;
    /// The time from the trigger to the assignments, as it is at the trigger.
    std::optional<Expr> delay;
    /// Of the events that are due at one instant, the highest goes first, and equals go in a seeded random order. Those
    /// with none follow, in the order in which they were triggered and declared.
    std::optional<Expr> priority;
    /// Whether the values are worked out at the trigger, and not when they are assigned.
    bool values_at_trigger = true;
    /// Whether it still happens if its condition turns false while it waits.
    bool persistent = true;
    /// Whether the condition counts as true before time 0. If not, one that is true at time 0 triggers then.
    bool true_before_start = false;
    /// Whether the run goes on if it comes ever faster. It then ends once its crossings are too small to find, with its
    /// condition true.
    bool may_accumulate = false;
  };

  /// A state whose rate is 0, and that events change only by adding 1 or by taking 1 away, counts spikes. An output
  /// that is such a state gives the time of each.
  void event(Event event);

  // Discrete states change at n x `period` for n >= 1, all at once, with the inputs of that instant.

  /// Declares the parameter `period`, in seconds.
  Expr period(double fallback, const std::string& meaning);
  Expr discrete_state(const std::string& name, const Unit& unit, const std::string& meaning = {},
                      const Range& range = unbounded);
  void update(const Expr& state, const Expr& value);

  // For updates only. Each call is a draw of its own, made anew at each tick. The steady state takes their means.

  /// The mean of `value` over the period that has just ended.
  Expr mean_over_period(const Expr& value);
  /// Uniform between 0 and 1.
  Expr uniform();
  /// The same, but for the values that an event assigns: each whole number `index` gives a draw of its own.
  Expr uniform(const Expr& index);
  /// With mean 0 and standard deviation 1.
  Expr normal();
  Expr poisson(const Expr& mean);
  Expr binomial(const Expr& trials, const Expr& probability);
  /// `value` during a run, and `resting` where the steady state is sought. For what jumps, and so never rests.
  Expr resting_as(const Expr& value, const Expr& resting);

  // Time.

  Expr time();
  /// 0 before the time `at`, which may depend on parameters only, and 1 from then on. The solver steps to the edge.
  Expr after(const Expr& at);
  /// Samples at times that never decrease, held or joined by lines. The first and last values hold outside them.
  Expr samples(const std::vector<double>& seconds, std::vector<double> values, const Unit& unit, bool linear);
  /// What `value` was a time `by` ago, which may depend on parameters only. Before time 0 it was as at the start.
  Expr delayed(const Expr& value, const Expr& by);

  /// What `value` is in the pipeline's steady state in no light.
  Expr in_darkness(const Expr& value);

  /// Makes a run warn, once, if `light` leaves the range from `low` to `high` for which the model was published. Those
  /// two may depend on parameters only.
  void published_range(const Expr& light, const Expr& low, const Expr& high);
  /// Tells those who read the reference what they should know before they trust the model's numbers.
  void caveat(const std::string& text);

  /// Names a part of the equations, for those who read them.
  Expr define(const std::string& name, const Expr& value);

  /// Gives parameters their values. Also takes `initial.STATE`, and `period` for a stage on a clock of its own.
  void set(const Parameters& parameters);

  /// What a formula in the parameters now comes to. Throws InputError if one of them varies by cell.
  double value(const Expr& formula) const;

  /// The value of a parameter in its declared unit, and the text of a setting. They throw InputError if there is none.
  double value_of(std::string_view parameter) const;
  const std::string& text_of(std::string_view setting) const;

  const std::string& type() const;

  // For the library's own use.
  const ModelData& data() const { return *data_; }
  /// Copies share their data until one is changed, so do not keep this reference while the model is copied.
  ModelData& data();
  /// The only output of a stage that makes frames.
  void output_frames(const std::string& name, const Unit& unit, std::shared_ptr<const FrameSource> source);
  /// The only output of a stage that works across the cells of its only input, whose unit it keeps.
  void output_spatial(const std::string& name, const Expr& input, std::shared_ptr<const SpatialOperation> operation);

 private:
  std::shared_ptr<ModelData> data_;
};

/// For the library's own use: calls a function that builds a model, with the parameters if it takes them.
template <class Build>
Model build_model(const Build& build, const Parameters& parameters) {
  if constexpr (std::is_invocable_v<Build>)
    return build();
  else
    return build(parameters);
}

}  // namespace retinasc
