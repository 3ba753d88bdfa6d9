#pragma once

#include <functional>
#include <retinasc/engine/model.hpp>

#include "engine/model/frame_operations.hpp"
#include "engine/model/mosaic_geometry.hpp"
#include "engine/model/waveform.hpp"

namespace retinasc {

/// Something that a model's formulas refer to.
struct Symbol {
  enum class Kind {
    input,
    parameter,
    setting,
    state,
    discrete_state,
    time,
    gate,
    samples,
    darkness,
    mean,
    draw,
    jump,
    delayed
  };

  /// A word that a user may give in place of a number.
  struct Keyword {
    std::string name;
    std::optional<Expr> value;
    std::string meaning;
    std::size_t input = 0;  ///< with no value: the port whose driver has it
  };

  Kind kind = Kind::input;
  std::string name;
  Unit unit;
  std::string meaning;
  Range range;
  double value = 0;    ///< of a parameter, or the initial value of a state if that is `given`
  std::string text;    ///< of a setting, or the keyword given for a parameter
  bool given = false;  ///< by the user, at `place`
  Place place;
  bool required = false;
  /// A state's rate or update, a gate's time, a jump, the index of a draw, what a keyword stands for, or what is
  /// averaged, delayed or taken in darkness.
  std::optional<Expr> formula;
  std::optional<Expr> resting;  ///< of a jump
  std::optional<Expr> start;    ///< of a state that does not start at its steady value
  std::optional<Expr> delay;    ///< of what is delayed, in s
  Frame map;                    ///< of a parameter with a value for each cell
  double spread = 0;            ///< or its standard deviation about `value`
  std::string spread_stream;
  std::vector<Keyword> keywords;
  std::shared_ptr<const Waveform> waveform;
  std::size_t port = 0;  ///< of an input: its place among the inputs
  /// A system takes this parameter's value, or the key of this draw's stream, as an input, and does not fold it.
  bool stays_variable = false;

  bool is_state() const { return kind == Kind::state || kind == Kind::discrete_state; }
  bool varies() const { return spread > 0 || map.shape().is_mosaic(); }
  bool is_settable() const { return kind == Kind::parameter || kind == Kind::setting; }
};

struct Definition {
  std::string name;
  Expr value;
  std::string meaning;
};

struct KeywordLimit {
  std::string word;
  std::size_t parameter;
  Expr low;
  Expr high;
};

struct PublishedRange {
  Expr light;
  Expr low;
  Expr high;
};

/// What a parameter decides, from the least to the most.
enum class ParameterRole {
  value,      ///< It is only a number in the formulas.
  edge,       ///< It also sets the time of a gate.
  structure,  ///< It sets a period or a delay, or what is sampled ahead of a run.
};

/// What a Model has declared.
struct ModelData {
  std::string type;
  std::string summary;
  std::string source;
  std::vector<Symbol> symbols;
  std::vector<std::size_t> inputs;  ///< places in `symbols`
  std::vector<Definition> outputs;
  std::vector<Definition> definitions;
  std::vector<KeywordLimit> keyword_limits;
  std::vector<PublishedRange> published_ranges;
  std::vector<std::string> caveats;
  std::vector<std::string> warnings;  ///< about the data that the stage was built from
  std::vector<Model::Event> events;   ///< with values in the units of their states, and delays in s

  /// With either of these, the output's formula gives only its unit and what it depends on.
  std::shared_ptr<const FrameSource> frame_source;
  std::shared_ptr<const SpatialOperation> spatial_operation;
  std::optional<StatedScale> stated_scale;  ///< of the frames that it makes, or else of those that come in

  std::optional<Unit> any_unit;  ///< what `any` means, where the wiring has no say
  Place any_unit_place;          ///< of the parameter that decided it
  /// What a table's header says `any` is. A reader that is not in a unit of measured light may still decide otherwise.
  std::optional<Unit> labelled_unit;
  /// Completes a model whose numbers depend on what `any` turns out to be. Throws InputError, by default at `stage`.
  std::function<void(ModelData& model, const Unit& any, const Place& stage)> take_unit;

  std::optional<Expr> tick_period;     ///< of the discrete states
  std::optional<double> hold_period;   ///< of a continuous stage on a clock of its own, in s
  std::optional<double> duration;      ///< where its samples end, in s
  std::optional<double> typical_size;  ///< of its states
  std::optional<Expr> lowest_output;
  std::size_t negative_samples = 0;

  const Symbol& input(std::size_t port) const { return symbols[inputs[port]]; }
  std::vector<std::string> input_names() const;
  /// Where a user declares the parameters, `parameters.NAME` also names one.
  const Symbol* parameter(std::string_view name) const;
  bool works_on_frames() const { return frame_source || spatial_operation; }
  /// NaN if it varies by cell.
  double value_of(const Symbol& parameter) const {
    if (parameter.varies()) return NAN;
    return parameter.formula ? constant(*parameter.formula) : parameter.value;
  }
  /// The value of a formula in the parameters alone; NaN if it refers to anything else.
  double constant(const Expr& formula) const;
  /// Whether a formula refers to a symbol that is `wanted`, itself or through the keywords of parameters.
  bool reads(const Expr& formula, const std::function<bool(const Symbol&)>& wanted) const;
  /// A system is right for other values of a parameter that stays a variable only if its role is `value`.
  ParameterRole role_of(const Symbol& parameter) const;
  /// Whether a symbol is a discrete state that its parameters do not make constant, as they do noise that is off.
  bool ticks(const Symbol& symbol) const;
  /// The period of its ticks, if any state has them.
  std::optional<Ticks> period() const;
  /// The time, in s, by which a symbol is delayed; 0 for a symbol of another kind.
  double delay_of(const Symbol& symbol) const { return symbol.delay ? constant(*symbol.delay) : 0; }

  /// Whether the outputs are functions of time alone.
  bool is_waveform() const;
};

/// The work of Model::set.
void apply_parameters(ModelData& model, const Parameters& parameters);

/// Throws InputError if a keyword was given whose need the parameters do not meet.
void check_keyword_limits(const ModelData& model);

}  // namespace retinasc
