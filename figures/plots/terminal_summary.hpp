#pragma once

#include <iosfwd>
#include <memory>

#include "formats/overview.hpp"

namespace retinasc {

/// On `finish()`, prints a small plot of each channel, at most `columns` wide, with its range and final value. The
/// rates of spikes follow.
std::unique_ptr<Sink> terminal_summary(const Overview& overview, int columns, std::ostream& out);

}  // namespace retinasc
