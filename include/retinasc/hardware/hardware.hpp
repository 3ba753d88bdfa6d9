#pragma once

#include <filesystem>
#include <optional>
#include <retinasc/pipeline/pipeline.hpp>
#include <string>
#include <vector>

namespace retinasc {

enum class Synthesis {
  full,   ///< for both families, with the top frequency, and with the designs that this one is compared to
  quick,  ///< this design alone, for Xilinx 7-series
  none,
};

struct HardwareOptions {
  double max_error = 0.01;  ///< as a share of each output's range
  int cells = 1;            ///< how many share the datapath
  double headroom = 1.5;    ///< each signal holds this many times the largest value that the stimulus gave it
  Synthesis synthesis = Synthesis::full;
};

/// What Yosys maps a design to.
struct Area {
  int luts = 0;  ///< with those that serve as shift registers or RAM
  int flip_flops = 0;
  int dsps = 0;
  int block_ram_kbits = 0;  ///< in whole blocks, of 18 for Xilinx and 4 for iCE40
};

/// What was not measured is empty.
struct HardwareSummary {
  double error = 0;         ///< of the worst output, as a share of its range
  double unseen_error = 0;  ///< the same on a stimulus that the search did not see
  int longest_word = 0;     ///< bits
  int latency = 0;          ///< clocks
  double clock_needed = 0;  ///< Hz, for real time

  std::optional<double> top_frequency;  ///< Hz, on the iCE40 HX8K
  std::optional<Area> xilinx;
  std::optional<Area> ice40;

  std::vector<std::string> warnings;  ///< such as a tool that is missing
  std::string text;                   ///< a few lines for a terminal
};

/// Writes fixed-point Verilog for a pipeline into `folder`, with a testbench, pipelines that run it, and reports. The
/// pipeline's sources are the stimulus, and its recorded ports the outputs. `progress` follows the synthesis.
///
/// Throws InputError where no hardware meets the options, and RunError. The folder is touched only once all is ready.
HardwareSummary make_hardware(const Pipeline& pipeline, const std::filesystem::path& folder,
                              const HardwareOptions& options = {}, const Pipeline::Progress& progress = {});

}  // namespace retinasc
