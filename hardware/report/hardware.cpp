#include <unistd.h>

#include <list>
#include <retinasc/hardware/hardware.hpp>

#include "hardware/report/report.hpp"
#include "hardware/rtl/verilog.hpp"
#include "pipeline/output/output_file.hpp"
#include "pipeline/pipeline_data.hpp"

namespace retinasc {
namespace {

void check_hardware_options(const HardwareOptions& options) {
  Parameter{"max_error", options.max_error}.number({}, max_error_range);
  Parameter{"cells", static_cast<double>(options.cells)}.number({}, cells_range);
  Parameter{"headroom", options.headroom}.number({}, headroom_range);
}

/// Finds out before minutes of work, and without making the folder.
void check_folder_can_be_written(const std::filesystem::path& folder) {
  if (folder.empty()) throw InputError{"the output folder has no name"};
  std::error_code absent;
  std::filesystem::path existing = std::filesystem::absolute(folder);
  while (!std::filesystem::exists(std::filesystem::symlink_status(existing, absent))) existing = existing.parent_path();
  const std::string refusal = "cannot write in '" + folder.string() + "': '" + existing.string() + "' is not ";
  if (!std::filesystem::is_directory(existing, absent)) throw InputError{refusal + "a folder"};
  if (access(existing.c_str(), W_OK | X_OK) != 0) throw InputError{refusal + "writable"};
}

/// No file takes its name until all are written, so that a full disk does not mix two designs.
void write_together(const std::filesystem::path& folder, const std::map<std::string, std::string>& texts) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw RunError{"cannot make the folder '" + folder.string() + "': " + error.message()};
  std::list<OutputFile> files;
  for (const auto& [name, text] : texts) {
    files.emplace_back(folder / name).write(text);
    files.back().seekable_path();  // This flushes it.
  }
  for (OutputFile& file : files) file.commit();
}

HardwareSummary summary_of(const HardwareReport& report) {
  return {.error = report.search.seen.error,
          .unseen_error = report.search.unseen.error,
          .longest_word = WordCount{report.search.datapath}.longest,
          .latency = report.latency,
          .clock_needed = report.clock_needed(),
          .top_frequency = report.top_frequency(),
          .xilinx = report.costs.xilinx,
          .ice40 = report.costs.ice40 ? std::optional{report.costs.ice40->area} : std::nullopt,
          .warnings = report.warnings(),
          .text = report.answers().plain()};
}

}  // namespace

HardwareSummary make_hardware(const Pipeline& pipeline, const std::filesystem::path& folder,
                              const HardwareOptions& options, const Pipeline::Progress& progress) {
  check_hardware_options(options);
  check_folder_can_be_written(folder);
  HardwareReport report{pipeline.data().title, options,
                        search_word_lengths(pipeline, options.max_error, options.headroom)};
  const SearchResult& search = report.search;
  const VerilogDesign design = write_verilog(search.datapath, options.cells, report.title);
  report.latency = design.latency;

  std::map<std::string, std::string> files = write_testbench(search.datapath, options.cells, search.stimulus);
  files["retinasc_top.v"] = design.text;
  files["fixed.yaml"] = hardware_yaml(pipeline, search, "fixed");
  files["rtl.yaml"] = hardware_yaml(pipeline, search, "rtl");
  std::string& json = files["report.json"];
  std::string& html = files["report.html"];
  for (const auto& [name, text] : files) refuse_to_overwrite(folder / name, pipeline.data().files);

  report.costs = measure_costs(search, options, progress);
  json = report.json();
  html = report.html();
  write_together(folder, files);
  return summary_of(report);
}

}  // namespace retinasc
