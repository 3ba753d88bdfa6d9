#include "engine/network/network_memory.hpp"

#include <algorithm>

#include "engine/network/course.hpp"
#include "support/system/memory.hpp"

namespace retinasc {
namespace {

/// By stage: whether it has a continuous state, or lies downstream of one.
std::vector<bool> stages_that_change_continuously(const Network& network) {
  const Dependencies readers = network.readers();
  std::vector<std::size_t> waiting;
  for (std::size_t stage = 0; stage < network.stages.size(); ++stage)
    if (std::ranges::count(network.stages[stage].data().symbols, Symbol::Kind::state, &Symbol::kind) > 0)
      waiting.push_back(stage);
  std::vector<bool> changes(network.stages.size());
  while (!waiting.empty()) {
    const std::size_t stage = waiting.back();
    waiting.pop_back();
    if (!changes[stage]) waiting.insert(waiting.end(), readers[stage].begin(), readers[stage].end());
    changes[stage] = true;
  }
  return changes;
}

/// The values that a run keeps for the stages themselves. In a network that is `coupled` through a spatial stage, each
/// state has two more copies, so that a stretch can be tried again.
double values_of_stage(const Network::Member& stage, bool coupled) {
  double arrays = stage.data().works_on_frames() ? 3 : 1;
  for (const Symbol& symbol : stage.data().symbols)
    arrays += symbol.is_state() ? (coupled ? 3 : 1) : symbol.varies() ? 1 : 0;
  return arrays * static_cast<double>(stage.shape.cells());
}

/// Those that a spatial stage adds if it filters a course: the terms of its own, and of that of the cells before it.
double values_of_courses(const Network& network, const Network::Member& stage) {
  const Network::Member& driver = network.stages[stage.links[0]->from.stage];
  const std::size_t before = driver.data().spatial_operation ? 0 : (course::term_count + 1) * driver.shape.cells();
  return static_cast<double>((course::term_count - 2) * stage.shape.cells() + before);
}

}  // namespace

void check_memory(const Network& network, Precision precision) {
  const Network::Member* largest = nullptr;
  for (const Network::Member& stage : network.stages)
    if (stage.shape.is_mosaic() && (largest == nullptr || stage.shape.cells() > largest->shape.cells() ||
                                    (stage.shape == largest->shape && stage.links.empty())))
      largest = &stage;
  if (largest == nullptr) return;

  const std::vector<bool> changes = stages_that_change_continuously(network);
  double values = 0;
  for (std::size_t stage = 0; stage < changes.size(); ++stage)
    if (changes[stage] && network.stages[stage].data().spatial_operation)
      values += values_of_courses(network, network.stages[stage]);
  const bool coupled = values > 0;
  for (const Network::Member& stage : network.stages)
    if (stage.shape.is_mosaic()) values += values_of_stage(stage, coupled);
  // Frames and the steady start are always in double precision, so single precision saves less than half.
  const double bytes_each = precision == Precision::double_precision ? 8 : coupled ? 5 : 7;
  check_fits_in_memory(values * bytes_each, largest->place, "a mosaic of " + largest->shape.text(),
                       "use a smaller size");
}

}  // namespace retinasc
