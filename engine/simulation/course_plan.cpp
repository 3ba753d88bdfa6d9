#include "engine/simulation/course_plan.hpp"

#include <map>

#include "engine/network/conditions.hpp"
#include "engine/simulation/smooth_join.hpp"
#include "support/components.hpp"

namespace retinasc {
namespace {

class CoursePlanner {
 public:
  CoursePlanner(const Network& network, std::vector<Subnetwork>& pieces, const Options& options)
      : network_{network}, pieces_{pieces}, options_{options}, piece_of_(network.stages.size()) {
    for (std::size_t piece = 0; piece < pieces.size(); ++piece)
      for (const std::size_t stage : pieces[piece].stages) piece_of_[stage] = piece;
  }

  CoursePlan plan() {
    for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
      if (!reads_spatial_stage(pieces_[piece])) continue;
      const std::vector<bool> in_rates = system_of(piece).inputs_that_drive().first;
      for (std::size_t input = 0; input < in_rates.size(); ++input)
        if (in_rates[input]) follow_input(piece, input);
    }
    CoursePlan plan{followed_};
    find_loops(plan);
    return plan;
  }

 private:
  /// An input that takes a course, and the output at which that begins.
  struct Tie {
    std::size_t piece;
    PortId input;
    PortId origin;
  };

  void find_loops(CoursePlan& plan) const {
    Dependencies feeding(pieces_.size());
    for (const Tie& tie : ties_) feeding[tie.piece].push_back(piece_of_[tie.origin.stage]);
    plan.fed_back.resize(pieces_.size());
    for (const std::vector<std::size_t>& loop : strong_components(feeding))
      for (const Tie& tie : ties_) {
        if (!std::ranges::binary_search(loop, piece_of_[tie.origin.stage])) continue;
        const bool is_fed_back = std::ranges::binary_search(loop, tie.piece);
        if (is_fed_back) plan.fed_back[tie.piece].push_back(tie.input);
        (is_fed_back ? plan.in_loops : plan.passed_on).push_back(tie.origin);
      }
  }

  bool reads_spatial_stage(const Subnetwork& piece) const {
    for (const std::size_t stage : piece.stages)
      for (const auto& link : network_.stages[stage].links)
        if (link && network_.stages[link->from.stage].data().spatial_operation) return true;
    return false;
  }

  /// With every input still held between changes.
  const System& system_of(std::size_t piece) {
    if (!systems_.contains(piece)) systems_[piece] = build_system(pieces_[piece].network, options_, Regime::running);
    return systems_[piece];
  }

  System::Reads reads_of(PortId output) {
    const std::size_t piece = piece_of_[output.stage];
    return system_of(piece).reads({pieces_[piece].place_of(output.stage), output.port});
  }

  /// The stage that drives an input of a piece's system, if one does.
  std::optional<std::size_t> driver_of(std::size_t piece, std::size_t input) {
    const System::Input& own = system_of(piece).inputs[input];
    if (own.parameter) return std::nullopt;
    const auto& link = network_.stages[pieces_[piece].stages[own.port.stage]].links[own.port.port];
    return link ? std::optional{link->from.stage} : std::nullopt;
  }

  bool is_smooth(std::size_t frame_stage) {
    const auto [known, is_new] = smooth_.try_emplace(frame_stage, false);
    const Network::Member& stage = network_.stages[frame_stage];
    if (!is_new || !stage.data().spatial_operation || stage.data().hold_period || !stage.links[0]) return known->second;
    const PortId from = stage.links[0]->from;
    if (network_.stages[from.stage].data().works_on_frames()) return known->second = is_smooth(from.stage);
    const System::Reads reads = reads_of(from);
    return known->second = reads.continuous || std::ranges::any_of(reads.inputs, [&](std::size_t input) {
                             const std::optional<std::size_t> driver = driver_of(piece_of_[from.stage], input);
                             return driver && is_smooth(*driver);
                           });
  }

  void follow_input(std::size_t piece, std::size_t input) {
    const std::optional<std::size_t> driver = driver_of(piece, input);
    if (!driver || !is_smooth(*driver)) return;
    const PortId port = system_of(piece).inputs[input].port;
    pieces_[piece].network.stages[port.stage].outside[port.port].smooth = true;
    PortId origin{*driver, 0};
    while (network_.stages[origin.stage].data().works_on_frames())
      origin = network_.stages[origin.stage].links[0]->from;
    ties_.push_back({piece, port, origin});
    follow_stage(*driver);
  }

  void follow_stage(std::size_t stage) {
    if (!followed_.insert(stage).second) return;
    const PortId from = network_.stages[stage].links[0]->from;
    if (network_.stages[from.stage].data().works_on_frames()) return follow_stage(from.stage);
    for (const std::size_t input : reads_of(from).inputs) follow_input(piece_of_[from.stage], input);
  }

  const Network& network_;
  std::vector<Subnetwork>& pieces_;
  const Options& options_;
  std::vector<std::size_t> piece_of_;  ///< by mosaic stage
  std::map<std::size_t, System> systems_;
  std::map<std::size_t, bool> smooth_;
  std::set<std::size_t> followed_;
  std::vector<Tie> ties_;
};

}  // namespace

CoursePlan plan_courses(const Network& network, std::vector<Subnetwork>& pieces, const Options& options) {
  return CoursePlanner{network, pieces, options}.plan();
}

Roughness roughness_of(const System& system, PortId output) {
  const Node value = system.stages[output.stage].outputs[output.port];
  const std::vector<Node> in_value = system.graph.needed_by({&value, 1});
  std::vector<Node> rates;
  for (const System::State& state : system.states)
    if (std::ranges::binary_search(in_value, state.variable)) rates.push_back(state.formula);
  const std::vector<Node> in_slope = system.graph.needed_by(rates);

  Roughness found;
  found.at_any_time = !system.events.empty() || !system.delays.empty();
  for (const Node node : in_value)
    found.at_any_time =
        found.at_any_time || (is_condition(system.graph[node].op) && !joins_smoothly(system.graph, value, node));
  for (const System::Course& course : system.courses)
    found.at_any_time |= std::ranges::binary_search(in_value, course.value);
  for (const Node node : in_slope)
    found.at_any_time |= system.graph[node].op == Op::less || system.graph[node].op == Op::floor;
  for (const System::Feed& feed : system.feeds)
    if (std::ranges::binary_search(in_slope, feed.value)) found.waveforms.push_back(feed.waveform.get());
  for (const System::Ticker& ticker : system.tickers)
    for (const System::State& update : ticker.updates)
      if (std::ranges::binary_search(in_slope, update.variable)) found.periods.push_back(ticker.period);
  return found;
}

std::vector<Ticks> periods_that_read(const System& system, std::size_t input) {
  std::vector<Ticks> periods;
  for (const System::Ticker& ticker : system.tickers)
    for (const System::State& update : ticker.updates)
      if (std::ranges::binary_search(system.graph.variables_of({&update.formula, 1}), system.inputs[input].variable))
        periods.push_back(ticker.period);
  return periods;
}

}  // namespace retinasc
