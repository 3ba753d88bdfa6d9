#pragma once

#include "engine/mosaic/cell_program.hpp"
#include "engine/steady/starting_point.hpp"

namespace retinasc {

/// Where a stored variable of a mosaic gets its first value.
struct StartSource {
  std::optional<Node> from;  ///< in the steady system; with none, all the cells start alike
  bool is_peak = false;      ///< so it takes the magnitude
};

/// By stored variable.
inline std::vector<StartSource> start_sources(const CellProgram& program, const StartingPoint& point) {
  std::unordered_map<Node, StartSource> by_variable;
  for (const auto& [from, to] : point.transfers(program.system)) by_variable[to] = {from};
  for (const auto& [state, variable] : program.peaks) by_variable[variable] = {by_variable[state].from, true};
  std::vector<StartSource> sources;
  sources.reserve(program.stored.size());
  for (const Node variable : program.stored) sources.push_back(by_variable[variable]);
  return sources;
}

}  // namespace retinasc
