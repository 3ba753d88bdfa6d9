#pragma once

#include <retinasc/hardware/hardware.hpp>

// Real runs of Yosys and nextpnr on the module `retinasc_top`. They throw RunError if a tool is missing or fails.

namespace retinasc {

Area synthesise_for_xilinx(const std::string& verilog);

struct Ice40Result {
  Area area;                            ///< with multipliers in the DSPs of the UltraPlus
  std::optional<double> top_frequency;  ///< Hz, on the HX8K, with multipliers in LUTs
  std::string remark;                   ///< why there is no frequency
  bool failed = false;                  ///< nextpnr is missing or gave no answer
};

/// A fault of nextpnr is only remarked on, since the area is known by then.
Ice40Result synthesise_for_ice40(const std::string& verilog);

}  // namespace retinasc
