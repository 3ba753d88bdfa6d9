#pragma once

#include "engine/network/network.hpp"

namespace retinasc {

/// Where a signal ends up, through any stages that take their unit from the wiring. A later one outranks an earlier.
enum class SignalUse {
  none,   ///< at no input with a unit of its own
  other,  ///< at such an input
  light,  ///< at an input named `light`
};

/// For each stage, the use of its outputs.
std::vector<SignalUse> signal_uses(const Network& network);

/// Marks the sources and inputs that carry light, and so are 0 in darkness: all but those whose use is `other`.
void mark_light(Network& network);

/// The unit of a source's levels of light: that of the first of them that is given in something like trolands, or else
/// 1/s.
Unit unit_of_levels(const Parameters& parameters, std::initializer_list<const char*> levels);

}  // namespace retinasc
