#pragma once

#include <set>

#include "engine/network/system.hpp"
#include "engine/simulation/partition.hpp"

namespace retinasc {

struct CoursePlan {
  /// The spatial stages that must be followed through time: those whose input changes continuously, and whose result
  /// reaches a rate, an event or a delay.
  std::set<std::size_t> followed;
  /// By piece: its inputs that take a course on which the piece itself acts.
  std::vector<std::vector<PortId>> fed_back;
  /// The outputs at which those begin, and the outputs whose courses go to a piece that does not act on them in turn.
  std::vector<PortId> in_loops;
  std::vector<PortId> passed_on;
};

/// Also marks the inputs of the pieces that take a course as smooth.
CoursePlan plan_courses(const Network& network, std::vector<Subnetwork>& pieces, const Options& options);

/// What can put a corner or a jump in a followed output.
struct Roughness {
  std::vector<Ticks> periods;  ///< of tickers
  std::vector<const Waveform*> waveforms;
  bool at_any_time = false;  ///< by a condition, an event or a course, and so not at a time that is known ahead
};

Roughness roughness_of(const System& system, PortId output);

/// The periods of the tickers whose updates read an input.
std::vector<Ticks> periods_that_read(const System& system, std::size_t input);

}  // namespace retinasc
