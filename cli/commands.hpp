#pragma once

#include <optional>
#include <retinasc/engine/error.hpp>
#include <string>
#include <vector>

/// The commands, once their arguments are parsed. They throw InputError or RunError.
namespace retinasc::cli {

struct PipelineArguments {
  std::string file;
  std::vector<std::string> plugins;
  std::vector<std::string> overrides;  ///< PATH=VALUE
  std::vector<std::string> outputs;
  bool allow_verilog = false;
};

struct BodeArguments : PipelineArguments {
  std::string from;
  std::string to;
  std::optional<std::string> lowest;
  std::optional<std::string> highest;
  std::optional<std::string> points;
};

struct DesignArguments : PipelineArguments {
  std::string flash = "light";
  std::optional<std::string> port;
  std::string trials = "100";
  std::string singles;
  std::string failures;
  std::string rate;
  std::string flash_time;
  std::string spectra;
  std::optional<std::string> decimal;
  std::optional<std::string> noise_floor;
  std::string dark_rate = "0";
};

struct FitArguments : PipelineArguments {
  /// A `--data`, and the options that follow it.
  struct Data {
    std::string file;
    std::vector<std::string> matches;    ///< PORT=COLUMN
    std::vector<std::string> overrides;  ///< PATH=VALUE
    std::vector<std::string> table;      ///< SETTING=VALUE
    std::vector<std::string> windows;    ///< FROM:TO
  };
  std::vector<Data> recordings;
  std::vector<std::string> free;      ///< PATH or PATH=LOWEST:HIGHEST
  std::vector<std::string> held_out;  ///< FROM:TO
  bool offset = false;
  std::optional<std::string> iterations;
  std::string starts = "1";
};

struct SweepArguments : PipelineArguments {
  std::vector<std::string> axes;        ///< PATH=VALUES
  std::vector<std::string> thresholds;  ///< VALUE or PORT=VALUE
  std::string spike_window = ":";       ///< FROM:TO
  std::string trials = "1";
  std::optional<std::string> workers;
};

struct HwArguments : PipelineArguments {
  std::string folder;
  std::optional<std::string> max_error;
  std::optional<std::string> cells;
  std::optional<std::string> headroom;
  std::optional<std::string> synthesis;
};

struct CalibrateArguments {
  std::vector<std::pair<std::string, std::string>> settings;  ///< by their names in a pipeline
  bool yaml = false;
};

struct TypeArguments {
  std::vector<std::string> plugins;
  std::string type;
  bool markdown = false;
  bool formats = false;
};

void run(const PipelineArguments& arguments);
void check(const PipelineArguments& arguments);
void graph(const PipelineArguments& arguments);
void export_model(const PipelineArguments& arguments);
void bode(const BodeArguments& arguments);
void design(const DesignArguments& arguments);
void fit(const FitArguments& arguments);
void sweep(const SweepArguments& arguments);
void hw(const HwArguments& arguments);
void calibrate(const CalibrateArguments& arguments);
void list(bool markdown, const std::vector<std::string>& plugins);
void list_formats(bool markdown);
void describe(const std::string& type, const std::vector<std::string>& plugins);
void schema(const std::vector<std::string>& plugins);

}  // namespace retinasc::cli
