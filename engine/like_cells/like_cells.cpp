#include "engine/like_cells/like_cells.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "engine/like_cells/model_structure.hpp"
#include "support/components.hpp"

namespace retinasc {
namespace {

/// A batch writes out its elimination, which may grow with the cube of this.
constexpr std::size_t most_states_in_like_cell = 100;

/// `stages` and all that are upstream of them, in order.
std::vector<std::size_t> with_upstream(const Network& network, std::vector<std::size_t> stages) {
  std::set<std::size_t> found;
  while (!stages.empty()) {
    const std::size_t stage = stages.back();
    stages.pop_back();
    if (!found.insert(stage).second) continue;
    for (const auto& link : network.stages[stage].links)
      if (link) stages.push_back(link->from.stage);
  }
  return {found.begin(), found.end()};
}

class LikenessFinder {
 public:
  LikenessFinder(const Network& network, const Options& options)
      : network_{network}, options_{options}, is_shared_(network.stages.size()) {
    std::vector<std::size_t> readers(network.stages.size());
    std::vector<std::size_t> much_read;
    for (const Network::Member& stage : network.stages)
      for (const auto& link : stage.links)
        if (link && ++readers[link->from.stage] == fewest_like_cells) much_read.push_back(link->from.stage);
    for (const std::size_t stage : with_upstream(network, much_read)) is_shared_[stage] = true;
  }

  std::vector<LikeCells> find() {
    std::vector<LikeCells> kinds;
    std::map<std::vector<std::size_t>, std::size_t> kind_of;
    for (std::vector<std::size_t>& cell : cells()) {
      const auto [kind, is_new] = kind_of.try_emplace(description_of(cell), kinds.size());
      if (is_new) kinds.emplace_back();
      kinds[kind->second].cells.push_back(std::move(cell));
    }
    std::erase_if(kinds, [](const LikeCells& kind) { return kind.cells.size() < fewest_like_cells; });
    for (LikeCells& kind : kinds) {
      kind.shared = with_upstream(network_, kind.cells[0]);
      std::erase_if(kind.shared, [this](std::size_t stage) { return !is_shared_[stage]; });
    }
    std::erase_if(kinds, [this](const LikeCells& kind) { return !suits_a_batch(kind); });
    return kinds;
  }

 private:
  bool is_scalar(std::size_t stage) const {
    return !network_.stages[stage].shape.is_mosaic() && !network_.stages[stage].data().works_on_frames();
  }

  std::vector<std::vector<std::size_t>> cells() const {
    Dependencies drivers(network_.stages.size());
    for (std::size_t stage = 0; stage < drivers.size(); ++stage)
      for (const auto& link : network_.stages[stage].links)
        if (link && !is_shared_[link->from.stage]) drivers[stage].push_back(link->from.stage);
    std::vector<std::vector<std::size_t>> found = linked_components(drivers);
    std::erase_if(found, [this](const std::vector<std::size_t>& cell) {
      return is_shared_[cell[0]] || !std::ranges::all_of(cell, [this](std::size_t stage) { return is_scalar(stage); });
    });
    if (found.size() < fewest_like_cells) return {};
    return found;
  }

  std::size_t number_of(std::string text) {
    return numbers_.try_emplace(std::move(text), numbers_.size()).first->second;
  }

  std::size_t number_of(const ModelData& model) {
    const auto [known, is_new] = models_.try_emplace(&model);
    // A source behind a register is sampled ahead of the run, with one value for all lanes.
    if (is_new)
      known->second = number_of(structure_of(model, options_.coupling == Coupling::registered && model.is_waveform()));
    return known->second;
  }

  /// Numbers that are equal for like cells.
  std::vector<std::size_t> description_of(const std::vector<std::size_t>& cell) {
    std::vector<std::size_t> numbers;
    for (const std::size_t place : cell) {
      const Network::Member& stage = network_.stages[place];
      numbers.insert(numbers.end(), {number_of(stage.data()), number_of(stage.any_unit.value_or(Unit{}).text()),
                                     stage.off_in_darkness ? 1U : 0U});
      for (std::size_t port = 0; port < stage.links.size(); ++port)
        if (const auto& link = stage.links[port]; !link)
          numbers.insert(numbers.end(), {0, stage.outside[port].off_in_darkness ? 1U : 0U});
        else if (is_shared_[link->from.stage])
          numbers.insert(numbers.end(), {1, link->from.stage, link->from.port});
        else
          numbers.insert(numbers.end(),
                         {2, static_cast<std::size_t>(std::ranges::lower_bound(cell, link->from.stage) - cell.begin()),
                          link->from.port});
    }
    return numbers;
  }

  std::size_t states_in(const std::vector<std::size_t>& stages) const {
    std::size_t count = 0;
    for (const std::size_t stage : stages)
      count += std::ranges::count_if(network_.stages[stage].data().symbols, &Symbol::is_state);
    return count;
  }

  /// Each cell solves a copy of the shared stages, so they must not outweigh it.
  bool suits_a_batch(const LikeCells& kind) const {
    const std::size_t states = states_in(kind.cells[0]);
    return std::ranges::all_of(kind.shared, [this](std::size_t stage) { return is_scalar(stage); }) &&
           states <= most_states_in_like_cell && states_in(kind.shared) <= states &&
           kind.shared.size() <= kind.cells[0].size() + fewest_like_cells;
  }

  const Network& network_;
  const Options& options_;
  std::vector<bool> is_shared_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::unordered_map<const ModelData*, std::size_t> models_;
};

}  // namespace

std::vector<LikeCells> find_like_cells(const Network& network, const Options& options) {
  if (network.stages.size() < fewest_like_cells) return {};
  return LikenessFinder{network, options}.find();
}

}  // namespace retinasc
