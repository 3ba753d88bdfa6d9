#pragma once

#include <retinasc/engine/frame.hpp>
#include <retinasc/engine/spike.hpp>

#include "engine/network/system.hpp"
#include "engine/steady/lane_start.hpp"

namespace retinasc {

/// Stages with equations that are solved together: all the single cells, or one mosaic. Its inputs are those of its
/// system, and its ports are numbered as in its own network.
class Part {
 public:
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  virtual ~Part() = default;

  const Network& network() const { return network_; }
  const Shape& shape() const { return shape_; }
  virtual const System& system() const = 0;

  const StartingPoint& starting_point() const { return *start_; }
  /// Those that can be read, in order.
  const std::vector<PortId>& outputs() const { return outputs_; }

  /// What a user should know of how it runs.
  virtual std::optional<std::string> warning() const { return std::nullopt; }

  /// Makes the search in darkness find every output, and not only what the part's own stages refer to.
  void show_darkness();

  /// Finds each cell's steady state in darkness, or that from which it starts, and there the `values` of the outputs.
  /// Returns the error to throw, or null.
  std::exception_ptr find_steady_state(bool in_darkness, const std::vector<Field>& inputs, std::vector<Frame>& values);

  /// The inputs on which an output's steady value depends.
  std::vector<std::size_t> steady_inputs_of(bool in_darkness, std::size_t output);
  /// Finds only the steady values of some outputs, for which it reads only those inputs. False if there are none.
  bool find_steady_outputs(bool in_darkness, const SteadyInputs& inputs, const std::vector<std::size_t>& wanted,
                           const std::vector<std::span<double>>& values);

  /// Begins at time 0, from the steady state last found.
  virtual void start(const std::vector<Frame>& inputs) = 0;

  virtual void advance(Ticks time) = 0;

  /// From the present instant on.
  virtual void set_input(std::size_t input, const Frame& value) = 0;

  /// When an output next jumps, for those who watch it.
  virtual Ticks next_change() = 0;

  /// How often an event of one of its stages has happened so far. A mosaic does not count them.
  virtual std::size_t event_count(std::size_t /*stage*/, std::size_t /*index*/) { return 0; }

  /// Begins to keep the spikes of an output, and returns a number for `take_spikes`.
  virtual std::size_t keep_spikes(PortId output) = 0;
  /// Moves those up to the present to the end of `spikes`, in any order.
  virtual void take_spikes(std::size_t train, std::vector<Spike>& spikes) = 0;

  /// Prepares to read some outputs together, by their places in `outputs()`, and returns a number for `read`.
  virtual std::size_t plan_reading(const std::vector<std::size_t>& wanted) = 0;

  /// Puts their present values at `places` in `values`. Throws RunError if one is not finite.
  virtual void read(std::size_t reading, std::span<const std::size_t> places, std::span<Frame> values) = 0;

 protected:
  Part(Network network, const Options& options, const Shape& shape, std::vector<PortId> outputs)
      : network_{std::move(network)},
        options_{options},
        shape_{shape},
        outputs_{std::move(outputs)},
        start_{std::in_place, network_, options} {}

  const Options& options() const { return options_; }
  /// Takes the start of some cells of a mosaic: the nodes from which the starting point's transfers come. Several
  /// threads call it at once.
  virtual void take_start(const SteadyCells& /*cells*/) {}

 private:
  LaneStart& lane_start();
  std::exception_ptr find_steady_cell(bool in_darkness, const std::vector<Field>& inputs, std::size_t cell);
  LaneStart::Request request_for(bool in_darkness, const std::vector<std::size_t>& wanted) const;

  Network network_;
  Options options_;
  Shape shape_;
  std::vector<PortId> outputs_;
  std::optional<StartingPoint> start_;
  std::unique_ptr<LaneStart> lane_start_;
  std::vector<Field> dark_inputs_;
};

}  // namespace retinasc
