#pragma once

#include <deque>

#include "engine/cell/solver.hpp"
#include "engine/like_cells/like_cells.hpp"

namespace retinasc {

/// Like cells in time. Their equations are lowered once, with a variable for each parameter that differs and for each
/// stream of draws. Then a Solver carries each tile of them in its lanes, by the rules of a single cell.
///
/// Ports are those of the whole network, which must outlive it.
class CellBatch {
 public:
  /// Outputs that are read together.
  struct Reading {
    struct Output {
      std::size_t place;  ///< among the values that are read
      Node node;
      std::uint32_t lane;
    };
    struct OfTile {
      std::size_t tile;
      Solver::Reading reading;
      std::vector<Output> outputs;
    };

    std::vector<OfTile> tiles;
  };

  /// An output of one of the cells.
  struct Port {
    std::size_t cell = 0;
    std::size_t stage = 0;  ///< among those of its cell
    std::size_t port = 0;
  };

  /// Null if the cells cannot share their steps, as they have events, delays or guards.
  /// Also null if they need other modules to find their darkness, or are at fault in a way that solving them one by one
  /// will report.
  static std::unique_ptr<CellBatch> of(const Network& network, const Options& options, const LikeCells& like);

  CellBatch(const Network& network, const Options& options, const LikeCells& like);

  /// The inputs that no stage drives. The values of `inputs` below go with these.
  const std::vector<PortId>& outside_inputs() const { return outside_ports_; }

  /// Returns the error to throw, or null.
  std::exception_ptr find_steady_state(std::span<const Frame> inputs);
  double steady_value(const Port& output) const;

  void start();
  void advance(Ticks time);
  void set_inputs(std::span<const Frame> inputs);
  Ticks next_change() const { return tiles_[0].solver.next_change(); }

  /// `outputs` pairs each with its place among the values.
  Reading plan_reading(const std::vector<std::pair<std::size_t, Port>>& outputs) const;

  template <class Value>
  void read(const Reading& reading, std::vector<Value>& values) {
    for (const Reading::OfTile& own : reading.tiles) {
      Solver& solver = tiles_[own.tile].solver;
      solver.read(own.reading);
      for (const auto& [place, node, lane] : own.outputs) values[place] = solver.value(node, lane);
    }
  }

 private:
  struct Tile {
    Tile(const Network& network, const System& system, const Options& options, Lanes lanes)
        : solver{network, system, options, std::move(lanes)}, inputs(system.inputs.size() * tape_lanes) {}

    Solver solver;
    Vector inputs;  ///< by input of the system, and then by lane
  };

  /// An input of the system that no stage drives.
  struct OutsideInput {
    std::size_t input;
    std::size_t first_port;  ///< among the outside ports
    bool is_shared;          ///< Otherwise each cell has a port of its own.
  };

  std::size_t cell_count() const { return like_.cells.size(); }
  /// The lanes past the last cell repeat it.
  std::size_t cell_in(std::size_t tile, std::size_t lane) const {
    return std::min(tile * tape_lanes + lane, cell_count() - 1);
  }
  /// The place in the whole network of what a stage of the pattern stands for.
  std::size_t stage_of(std::size_t cell, std::size_t stage) const;
  Network named_for(std::size_t cell) const;

  /// Of a parameter or a draw of the pattern.
  double value_in(std::size_t cell, PortId symbol) const;

  void keep_differences_variable(std::size_t stage);
  void find_outside_inputs();
  void add_tile();
  void take_inputs(std::span<const Frame> inputs);

  const Network& whole_;
  Options options_;
  LikeCells like_;
  Network pattern_;                                  ///< the first cell, with the shared stages
  std::vector<std::size_t> stages_;                  ///< their places in the whole network
  std::vector<std::size_t> in_pattern_;              ///< by stage of a cell
  std::vector<std::optional<std::size_t>> in_cell_;  ///< by stage of the pattern; none for a shared one
  System system_;
  std::optional<StartingPoint> start_;
  std::deque<Tile> tiles_;
  std::vector<OutsideInput> outside_;
  std::vector<PortId> outside_ports_;
  std::vector<std::size_t> first_outputs_;  ///< by stage of a cell, and then their total
  Vector steady_outputs_;                   ///< by cell, and then by output
};

}  // namespace retinasc
