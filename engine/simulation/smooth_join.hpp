#pragma once

#include "engine/symbolic/graph.hpp"

namespace retinasc {

/// Whether a formula keeps its value and its slope where one of its comparisons changes, as does a curve that is pieced
/// together smoothly. This is tested at a few points of the boundary, and is false if none is found.
bool joins_smoothly(Graph graph, Node formula, Node comparison);

}  // namespace retinasc
