#include "engine/like_cells/cell_batch.hpp"

#include <map>

#include "engine/cell/run_system.hpp"
#include "engine/like_cells/model_structure.hpp"
#include "engine/numerics/tolerance.hpp"
#include "engine/simulation/partition.hpp"

namespace retinasc {

std::unique_ptr<CellBatch> CellBatch::of(const Network& network, const Options& options, const LikeCells& like) {
  std::unique_ptr<CellBatch> batch;
  try {
    batch = std::make_unique<CellBatch>(network, options, like);
  } catch (const InputError&) {
    return nullptr;
  }
  const auto is_outside = [&batch](std::size_t input) { return !batch->system_.inputs[input].parameter; };
  if (!batch->tiles_[0].solver.is_smooth() || std::ranges::any_of(batch->start_->inputs_read_in_darkness(), is_outside))
    return nullptr;
  return batch;
}

CellBatch::CellBatch(const Network& network, const Options& options, const LikeCells& like)
    : whole_{network}, options_{options}, like_{like}, first_outputs_{0} {
  std::ranges::merge(like.cells[0], like.shared, std::back_inserter(stages_));
  pattern_ = Subnetwork{network, stages_}.network;
  in_cell_.resize(stages_.size());
  for (const std::size_t place : like.cells[0]) {
    const std::size_t stage = std::ranges::lower_bound(stages_, place) - stages_.begin();
    in_cell_[stage] = in_pattern_.size();
    in_pattern_.push_back(stage);
    first_outputs_.push_back(first_outputs_.back() + network.stages[place].data().outputs.size());
    keep_differences_variable(stage);
  }
  system_ = system_to_run(pattern_, options, cell_tolerance(options));
  start_.emplace(pattern_, options);
  find_outside_inputs();
  add_tile();
  while (tiles_[0].solver.is_smooth() && tiles_.size() * tape_lanes < cell_count()) add_tile();
}

std::size_t CellBatch::stage_of(std::size_t cell, std::size_t stage) const {
  const std::optional<std::size_t> own = in_cell_[stage];
  return own ? like_.cells[cell][*own] : stages_[stage];
}

Network CellBatch::named_for(std::size_t cell) const {
  Network network = pattern_;
  for (std::size_t stage = 0; stage < stages_.size(); ++stage) {
    network.stages[stage].name = whole_.stages[stage_of(cell, stage)].name;
    network.stages[stage].place = whole_.stages[stage_of(cell, stage)].place;
  }
  return network;
}

double CellBatch::value_in(std::size_t cell, PortId symbol) const {
  return parameter_value(whole_, {stage_of(cell, symbol.stage), symbol.port}, options_.seed);
}

/// The key of a stream always differs, as it comes from the name of its stage.
void CellBatch::keep_differences_variable(std::size_t stage) {
  const ModelData& first = whole_.stages[stages_[stage]].data();
  for (std::size_t index = 0; index < first.symbols.size(); ++index) {
    const Symbol& symbol = first.symbols[index];
    bool differs = symbol.kind == Symbol::Kind::draw && first.period();
    if (may_differ_between_cells(first, symbol))
      for (std::size_t cell = 1; cell < cell_count() && !differs; ++cell)
        differs = value_in(cell, {stage, index}) != value_in(0, {stage, index});
    if (differs) pattern_.stages[stage].model.data().symbols[index].stays_variable = true;
  }
}

void CellBatch::find_outside_inputs() {
  for (std::size_t input = 0; input < system_.inputs.size(); ++input) {
    if (system_.inputs[input].parameter) continue;
    const auto [stage, port] = system_.inputs[input].port;
    outside_.push_back({input, outside_ports_.size(), !in_cell_[stage]});
    for (std::size_t cell = 0; cell < (in_cell_[stage] ? cell_count() : 1); ++cell)
      outside_ports_.push_back({stage_of(cell, stage), port});
  }
}

void CellBatch::add_tile() {
  const std::size_t index = tiles_.size();
  const auto network_of = [this, index](std::size_t lane) { return named_for(cell_in(index, lane)); };
  Tile& tile = tiles_.emplace_back(pattern_, system_, options_, Lanes{tape_lanes, network_of});
  for (std::size_t input = 0; input < system_.inputs.size(); ++input)
    for (std::size_t lane = 0; lane < tape_lanes && system_.inputs[input].parameter; ++lane)
      tile.inputs[input * tape_lanes + lane] = value_in(cell_in(index, lane), system_.inputs[input].port);
}

void CellBatch::take_inputs(std::span<const Frame> inputs) {
  for (std::size_t tile = 0; tile < tiles_.size(); ++tile)
    for (const auto& [input, first_port, is_shared] : outside_)
      for (std::size_t lane = 0; lane < tape_lanes; ++lane)
        tiles_[tile].inputs[input * tape_lanes + lane] = inputs[first_port + (is_shared ? 0 : cell_in(tile, lane))][0];
}

std::exception_ptr CellBatch::find_steady_state(std::span<const Frame> inputs) {
  take_inputs(inputs);
  steady_outputs_.clear();
  std::exception_ptr first_problem;
  Vector own(system_.inputs.size());
  for (std::size_t place = 0; place < tiles_.size() * tape_lanes; ++place) {
    Tile& tile = tiles_[place / tape_lanes];
    const std::size_t lane = place % tape_lanes;
    for (std::size_t input = 0; input < own.size(); ++input) own[input] = tile.inputs[input * tape_lanes + lane];
    if (const std::exception_ptr problem = start_->find(own); problem && !first_problem) {
      const Network named = named_for(cell_in(place / tape_lanes, lane));
      const std::exception_ptr with_own_names = StartingPoint{named, options_}.find(own);
      first_problem = with_own_names ? with_own_names : problem;
    }
    tile.solver.take_start(*start_, lane);
    for (const std::size_t stage : in_pattern_)
      for (std::size_t port = 0; port < system_.stages[stage].outputs.size(); ++port)
        steady_outputs_.push_back(start_->output({stage, port}));
  }
  return first_problem;
}

double CellBatch::steady_value(const Port& output) const {
  return steady_outputs_[output.cell * first_outputs_.back() + first_outputs_[output.stage] + output.port];
}

void CellBatch::start() {
  for (Tile& tile : tiles_) tile.solver.start(tile.inputs);
}

void CellBatch::advance(Ticks time) {
  for (Tile& tile : tiles_) tile.solver.advance(time);
}

void CellBatch::set_inputs(std::span<const Frame> inputs) {
  if (outside_.empty()) return;
  take_inputs(inputs);
  for (Tile& tile : tiles_) tile.solver.set_inputs(tile.inputs);
}

CellBatch::Reading CellBatch::plan_reading(const std::vector<std::pair<std::size_t, Port>>& outputs) const {
  std::map<std::size_t, std::pair<std::vector<PortId>, std::vector<Reading::Output>>> by_tile;
  for (const auto& [place, output] : outputs) {
    auto& [ports, own] = by_tile[output.cell / tape_lanes];
    const PortId port{in_pattern_[output.stage], output.port};
    if (std::ranges::find(ports, port) == ports.end()) ports.push_back(port);
    own.push_back(
        {place, system_.stages[port.stage].outputs[port.port], static_cast<std::uint32_t>(output.cell % tape_lanes)});
  }
  Reading reading;
  for (auto& [tile, wanted] : by_tile)
    reading.tiles.push_back({tile, tiles_[tile].solver.reading(wanted.first), std::move(wanted.second)});
  return reading;
}

}  // namespace retinasc
