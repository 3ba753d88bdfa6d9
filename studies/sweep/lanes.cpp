#include "studies/sweep/lanes.hpp"

#include "pipeline/loader/run_limits.hpp"

namespace retinasc {
namespace {

/// With fewer, most lanes would be empty, and whole runs would fill the cores better.
constexpr std::size_t fewest_runs_in_lanes = 32;
/// A process holds the traces of all its lanes.
constexpr std::size_t most_values_in_a_lane = 1'000'000;

bool varies_seed(const SweepGrid::Axis& axis) { return axis.path == "simulation.seed"; }

/// Empty unless they all have the same unit, or none, since a unit can decide that of a whole stage.
std::vector<double> numbers_as_written(const SweepGrid::Axis& axis) {
  if (axis.numbers.empty()) return {};
  const auto unit_of = [](const Quantity& quantity) { return quantity.unit ? quantity.unit->text() : ""; };
  const std::string unit = unit_of(Quantity::parse(axis.values[0]));
  std::vector<double> numbers;
  for (const std::string& text : axis.values) {
    const Quantity quantity = Quantity::parse(text);
    if (unit_of(quantity) != unit) return {};
    numbers.push_back(quantity.value);
  }
  return numbers;
}

/// Whether each variable is only a number or the time of an edge, at both ends of its axis.
bool are_for_lanes(PipelineVariables& variables, const Parameters& greatest) {
  for (std::size_t i = 0; i < greatest.size(); ++i) {
    variables.confirm(i, greatest[i]);
    if (variables.role(i) == ParameterRole::structure) return false;
  }
  return std::ranges::none_of(variables.uses(), [&](const PipelineVariables::Use& use) {
    return variables.pipeline().network.stages[use.symbol.stage].data().symbols[use.symbol.port].is_state();
  });
}

std::unique_ptr<Batch> batch_of(const PipelineVariables& variables) {
  const PipelineData& pipeline = variables.pipeline();
  const Ticks interval = to_ticks(pipeline.options.sample);
  const auto samples = static_cast<std::size_t>(end_of_run(pipeline) / interval + 1);
  const bool needs_no_clock =
      is_same_without_clock(pipeline) || (pipeline.options.timing == Timing::event && !pipeline.needs_clock());
  if (!needs_no_clock || samples * pipeline.recorded.size() > most_values_in_a_lane) return nullptr;
  Network network = pipeline.network;
  for (const PipelineVariables::Use& use : variables.uses())
    network.stages[use.symbol.stage].model.data().symbols[use.symbol.port].stays_variable = true;
  return Batch::of(std::move(network), pipeline.options, {pipeline.recorded, interval, samples});
}

}  // namespace

bool is_same_without_clock(const PipelineData& pipeline) {
  const Options& options = pipeline.options;
  return !pipeline.needs_clock() && to_ticks(options.sample) % to_ticks(options.step) == 0;
}

std::unique_ptr<SweepLanes> SweepLanes::of(const SweepGrid& grid) {
  if (grid.runs() < fewest_runs_in_lanes || grid.pipeline.data().needs_clock()) return nullptr;
  std::vector<Axis> axes;
  Parameters least;
  Parameters greatest;
  for (const SweepGrid::Axis& axis : grid.axes) {
    Axis& own = axes.emplace_back(Axis{.numbers = numbers_as_written(axis)});
    if (own.numbers.empty()) return nullptr;
    const auto [low, high] =
        std::ranges::minmax(axis.good_places, {}, [&own](std::size_t place) { return own.numbers[place]; });
    own.tried = within(own.numbers[low], own.numbers[high]);
    if (varies_seed(axis)) continue;
    own.variable = least.size();
    least.push_back(axis.setting(low));
    greatest.push_back(axis.setting(high));
  }
  try {
    PipelineVariables variables{grid.pipeline.data(), std::move(least)};
    const auto same = [](const Channel& a, const Channel& b) { return a.name == b.name && a.unit == b.unit; };
    if (!std::ranges::equal(variables.pipeline().channels, grid.pipeline.channels(), same) ||
        !are_for_lanes(variables, greatest))
      return nullptr;
    std::unique_ptr<Batch> batch = batch_of(variables);
    if (!batch || !(batch->suits_interpreter() || batch->repays_compiling(grid.runs()))) return nullptr;
    return std::make_unique<SweepLanes>(grid, std::move(axes), std::move(variables), std::move(batch));
  } catch (const InputError&) {
    return nullptr;  // Each run tells of the fault, if it has it.
  }
}

const std::string& SweepLanes::prepare() {
  const std::scoped_lock lock{mutex_};
  if (problem_) return *problem_;
  try {
    if (batch_->repays_compiling(grid_.runs())) batch_->compile();
    return problem_.emplace();
  } catch (const RunError& error) {
    if (!batch_->suits_interpreter()) batch_.reset();
    return problem_.emplace(error.what());
  }
}

std::size_t SweepLanes::runs_at_once() {
  prepare();
  return batch_ ? batch_->lanes() : 1;
}

bool SweepLanes::add(std::size_t index) {
  constexpr Range exact_seeds = within(0, 9e15);
  std::vector<double> numbers = variables_.numbers();
  std::uint64_t seed = variables_.pipeline().options.seed;
  const std::vector<std::size_t> places = grid_.places(index / grid_.trials);
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    const double number = axes_[i].numbers[places[i]];
    if (!axes_[i].tried.contains(number)) return false;
    if (axes_[i].variable)
      numbers[*axes_[i].variable] = number;
    else if (exact_seeds.contains(number) && number == std::floor(number))
      seed = static_cast<std::uint64_t>(number);
    else
      return false;
  }
  return variables_.assign(numbers, batch_->network()) && batch_->add(seed + index % grid_.trials);
}

std::vector<std::optional<RunTraces>> SweepLanes::run(std::span<const std::size_t> indices) {
  prepare();
  const std::scoped_lock lock{mutex_};
  std::vector<std::size_t> taken;
  std::vector<std::optional<RunTraces>> results(indices.size());
  if (!batch_) return results;
  try {
    for (std::size_t i = 0; i < indices.size(); ++i)
      if (add(indices[i])) taken.push_back(i);
  } catch (...) {
    batch_->run();  // That empties its lanes.
    throw;
  }
  std::vector<std::optional<RunTraces>> done = batch_->run();
  for (std::size_t lane = 0; lane < taken.size(); ++lane) results[taken[lane]] = std::move(done[lane]);
  return results;
}

}  // namespace retinasc
