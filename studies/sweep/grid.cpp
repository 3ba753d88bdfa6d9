#include "studies/sweep/grid.hpp"

#include <algorithm>

#include "pipeline/loader/run_limits.hpp"
#include "studies/sweep/spike_measures.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

constexpr double most_sweep_runs = 1e7;

void check_sweep_size(const std::vector<SweepAxis>& axes, std::size_t trials) {
  auto runs = static_cast<double>(trials);
  for (const SweepAxis& axis : axes) runs *= static_cast<double>(axis.values.size());
  if (runs == 0) throw InputError{"a sweep needs at least one trial, and one value on each axis"};
  if (runs > most_sweep_runs)
    throw InputError{"the sweep has " + readable(runs) + " runs, and the limit is " + readable(most_sweep_runs) +
                     "; use fewer values or trials"};
}

std::optional<Quantity> quantity_if_any(const std::string& text) {
  try {
    return Quantity::parse(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The unit of a bare number at `path`, if that leads to a stage's parameter which has one of its own.
std::optional<Unit> documented_unit_at(const PipelineData& pipeline, std::string_view path) {
  if (path == "simulation.duration" || path == "simulation.step" || path == "simulation.sample") return Unit{"s"};
  const Interface* module = &pipeline.interface;
  for (std::size_t dot = 0; (dot = path.find('.')) != std::string_view::npos; path.remove_prefix(dot + 1)) {
    if (path.starts_with("parameters.")) continue;
    module = find_named(module->modules, path.substr(0, dot));
    if (module == nullptr) return std::nullopt;
  }
  const Interface::Setting* setting = find_named(module->settings, path);
  if (setting == nullptr || setting->uses.empty()) return std::nullopt;
  const Network::Member& stage = pipeline.network.stages[setting->uses[0].stage];
  const Symbol* symbol = stage.data().parameter(setting->uses[0].parameter);
  if (symbol == nullptr) return std::nullopt;
  if (!symbol->unit.open()) return symbol->unit;
  // These had fixed units in release 0.1.0, so its users expect those in the names of their columns.
  constexpr std::array always_labelled{"flash", "flash_train", "telegraph"};
  if (std::ranges::count(always_labelled, stage.data().type) == 0) return std::nullopt;
  return symbol->unit.closed(*stage.any_unit);
}

/// In the unit of the first value, where all of them can be put in it.
void find_axis_numbers(SweepGrid::Axis& axis, const std::optional<Unit>& documented) {
  std::optional<Unit> common;
  std::vector<double> numbers;
  for (const std::string& text : axis.values) {
    const std::optional<Quantity> quantity = quantity_if_any(text);
    if (!quantity) return;
    const std::optional<Unit>& unit = quantity->unit ? quantity->unit : documented;
    if (numbers.empty()) common = unit;
    if (unit.has_value() != common.has_value() || (unit && !unit->same_dimension(*common))) return;
    numbers.push_back(unit ? unit->convert(quantity->value, *common) : quantity->value);
  }
  axis.numbers = std::move(numbers);
  if (common) axis.unit = common->text();
}

/// A spread of the numbers with the least and the greatest, and every word, since a word may name a file.
std::vector<std::size_t> places_worth_trying(const SweepAxis& axis) {
  std::vector<std::size_t> places = evenly_chosen(axis.values.size(), 16);
  std::vector<std::pair<double, std::size_t>> numbers;
  for (std::size_t place = 0; place < axis.values.size(); ++place)
    if (const std::optional<Quantity> quantity = quantity_if_any(axis.values[place]))
      numbers.emplace_back(quantity->value, place);
    else
      places.push_back(place);
  if (numbers.empty()) return places;
  const auto [least, greatest] = std::ranges::minmax(numbers);
  for (const std::size_t place : {least.second, greatest.second})
    if (std::ranges::count(places, place) == 0) places.push_back(place);
  return places;
}

}  // namespace

Parameter SweepGrid::Axis::setting(std::size_t index) const {
  const Place origin = place.file.empty() ? Place{"--vary " + path} : place;
  return {path, values[index], origin, origin};
}

SweepGrid::SweepGrid(Pipeline base, const std::vector<SweepAxis>& varied, std::size_t trials_at_each,
                     const SpikeWindow& spike_window)
    : pipeline{std::move(base)},
      trials{trials_at_each},
      window{spike_window},
      files{pipeline.data().files},
      longest_duration_{pipeline.duration()} {
  check_sweep_size(varied, trials);
  check_complete(pipeline.data());
  samples_to_keep(pipeline.data(), Kept::means);
  for (const SweepAxis& axis : varied) add_axis(axis);
  check_window(window, pipeline.channels(), longest_duration_);
}

void SweepGrid::add_axis(const SweepAxis& varied) {
  if (varied.path == "record") throw InputError{"record cannot be varied; list all the ports in it"};
  if (std::any_of(axes.begin(), axes.end(), [&](const Axis& other) { return other.path == varied.path; }))
    throw InputError{varied.path + " is varied twice; give all its values at once"};
  Axis axis{varied};
  find_axis_numbers(axis, documented_unit_at(try_values(axis).data(), axis.path));
  points *= axis.values.size();
  axes.push_back(std::move(axis));
}

/// One bad value only fails its own points, but where all are bad the fault is the path's.
Pipeline SweepGrid::try_values(Axis& axis) {
  std::optional<Pipeline> example;
  std::exception_ptr first_fault;
  for (const std::size_t place : places_worth_trying(axis)) {
    try {
      example = pipeline.with({axis.setting(place)});
    } catch (const InputError&) {
      if (!first_fault) first_fault = std::current_exception();
      continue;
    }
    axis.good_places.push_back(place);
    longest_duration_ = std::max(longest_duration_, example->duration());
    sample_varies = sample_varies || example->options().sample != pipeline.options().sample;
    for (const std::filesystem::path& file : example->data().files)
      if (std::find(files.begin(), files.end(), file) == files.end()) files.push_back(file);
  }
  if (!example) std::rethrow_exception(first_fault);
  return *example;
}

std::vector<std::size_t> SweepGrid::places(std::size_t point) const {
  std::vector<std::size_t> found(axes.size());
  for (std::size_t i = axes.size(); i-- > 0; point /= axes[i].values.size()) found[i] = point % axes[i].values.size();
  return found;
}

std::vector<std::size_t> SweepGrid::shape() const {
  std::vector<std::size_t> sizes;
  sizes.reserve(axes.size() + 1);
  for (const Axis& axis : axes) sizes.push_back(axis.values.size());
  sizes.push_back(trials);
  return sizes;
}

std::string SweepGrid::name_of_run(std::size_t index) const {
  std::vector<std::string> parts;
  const std::vector<std::size_t> at = places(index / trials);
  for (std::size_t i = 0; i < axes.size(); ++i) parts.push_back(axes[i].path + '=' + axes[i].values[at[i]]);
  if (trials > 1 || axes.empty()) parts.push_back("trial " + std::to_string(index % trials));
  return join(parts);
}

std::vector<std::size_t> evenly_chosen(std::size_t count, std::size_t most) {
  std::vector<std::size_t> chosen(std::min(count, most));
  const std::size_t steps = chosen.size() - 1;
  for (std::size_t i = 1; i < chosen.size(); ++i) chosen[i] = (i * (count - 1) + steps / 2) / steps;
  return chosen;
}

}  // namespace retinasc
