#pragma once

#include <string>

#include "pipeline/output/overview.hpp"
#include "pipeline/output/traces.hpp"

namespace retinasc {

/// The HTML report of a run: its warnings, wiring, traces, settings and parameters.
std::string run_report(const Overview& overview, Traces traces);

}  // namespace retinasc
