#pragma once

#include <functional>

#include "engine/network/network.hpp"
#include "engine/symbolic/graph.hpp"

namespace retinasc {

/// A network as one set of equations over plain numbers.
struct System {
  /// A variable and what drives it: the rate of a continuous state, or the next value of a discrete one.
  struct State {
    Node variable = 0;
    Node formula = 0;
    std::size_t stage = 0;
    std::string name;
    Range range;
    std::optional<double> initial;
    std::optional<double> typical_size;
  };

  /// Variables that follow a waveform: it is value + slope (time - since).
  struct Feed {
    std::shared_ptr<const Waveform> waveform;
    Node value = 0;
    Node slope = 0;
    Node since = 0;
    std::optional<Node> kink;  ///< a formula that has a corner at each edge, and whose readers must stop there too
  };

  /// Variables that follow what `input` was `by` seconds ago: it is value + slope (time - since).
  struct Delay {
    Node value = 0;
    Node slope = 0;
    Node since = 0;
    Node input = 0;
    double by = 0;
    std::size_t stage = 0;
  };

  /// A Model::Event.
  struct Event {
    struct Assignment {
      Node variable;
      Node value;
    };

    std::size_t stage = 0;
    std::size_t index = 0;  ///< among the events of its stage
    Node condition = 0;
    Node was_true = 0;  ///< a variable that keeps the condition's last value, as 1 or 0
    Node delay = Graph::zero;
    std::optional<Node> priority;
    std::vector<Assignment> assignments;
    double stream = 0;  ///< of the draws that order it among equals

    /// Its delay, its priority and the values that it assigns.
    std::vector<Node> formulas() const;
  };

  /// Variables that change together at each multiple of a period.
  struct Ticker {
    Ticks period = 0;
    std::vector<State> updates;
    bool at_time_zero = false;
    /// Takes effect only after every ticker of the instant has read its inputs.
    bool deferred = false;
  };

  struct Input {
    Node variable = 0;
    PortId port;
    bool parameter = false;  ///< one that varies by cell or stays a variable; `port` has its place among the symbols
  };

  /// An input that follows a polynomial through each stretch of time; see course.hpp. Its own variable holds the value
  /// at the start of the stretch. Inputs after all the others hold the further terms, and the last two of them the time
  /// of that start and the reciprocal of the stretch's length.
  struct Course {
    std::size_t input = 0;
    std::size_t further_terms = 0;  ///< the place of the first among the inputs
    Node value = 0;
  };

  /// The variables that some formulas read, by kind.
  struct Reads {
    bool continuous = false;  ///< time, a continuous state or a delay
    std::vector<std::size_t> feeds;
    std::vector<std::size_t> tickers;
    std::vector<std::size_t> inputs;

    bool continuous_only() const { return feeds.empty() && tickers.empty() && inputs.empty(); }
  };

  /// The nodes of a stage: one for each of its symbols, and one for each output.
  struct StageNodes {
    std::vector<Node> symbols;
    std::vector<Node> outputs;
  };

  Graph graph;
  Node time = 0;
  std::vector<State> states;
  std::vector<Feed> feeds;
  std::vector<Ticker> tickers;  ///< in the order in which they fire
  std::vector<Event> events;
  std::vector<Delay> delays;
  std::vector<Course> courses;
  std::vector<Input> inputs;      ///< fed from outside
  std::vector<Node> dark_values;  ///< variables that keep a value from the steady state in darkness
  std::vector<StageNodes> stages;
  std::vector<std::size_t> owners;  ///< by node: the stage whose equations first made it

  std::unordered_map<Node, double> comparisons_of_times;  ///< for each, a second in the unit of its operands
  bool keeps_times = false;  ///< It compares a time that it has stored, for which single precision is too coarse.

  /// Replaces each formula that a run evaluates: the rates, the updates, the outputs, and those of events and delays.
  void replace_formulas(const std::function<std::vector<Node>(const std::vector<Node>&)>& replace);

  Reads reads(PortId output) const;
  /// For each input: whether a rate, an event or a delay reads it, and whether a ticker does.
  std::pair<std::vector<bool>, std::vector<bool>> inputs_that_drive() const;
};

enum class Regime {
  /// The equations of a run.
  running,
  /// Those whose root is the state before time 0. Time stands still, and a discrete state's "rate" is its change.
  steady,
  /// The same in no light.
  dark,
};

/// The network must be prepared, and all its stages must have equations.
System build_system(const Network& network, const Options& options, Regime regime);

/// What a single cell gives an input that is a parameter: its value, or for a draw the key of its stream.
double parameter_value(const Network& network, PortId symbol, std::uint64_t seed);

/// Sets a feed's variables to the piece of its waveform that begins at `time`, and returns where that ends.
Ticks follow(const System::Feed& feed, Ticks time, std::span<double> values);

}  // namespace retinasc
