#include "pipeline/output/sinks.hpp"

#include <array>
#include <retinasc/engine/error.hpp>

#include "engine/text.hpp"
#include "pipeline/output/csv.hpp"
#include "pipeline/output/hdf5_sink.hpp"
#include "pipeline/output/mp4.hpp"
#include "pipeline/output/output_file.hpp"
#include "pipeline/output/report.hpp"
#include "pipeline/output/traces.hpp"
#include "pipeline/output/vcd.hpp"

namespace retinasc {
namespace {

std::unique_ptr<Sink> open_csv_output(const std::filesystem::path& path, const Overview& overview) {
  return csv_sink(std::make_unique<OutputFile>(path), overview.channels);
}

/// The file is opened now, so that a bad path costs no run.
std::unique_ptr<Sink> open_svg_output(const std::filesystem::path& path, const Overview& overview) {
  return trace_sink(overview.channels, 1000, [file = std::make_shared<OutputFile>(path), overview](Traces traces) {
    file->write(to_svg(time_figure(overview.title, overview.channels, std::move(traces))));
    file->commit();
  });
}

struct OutputFormat {
  std::string_view name;
  std::unique_ptr<Sink> (*open)(const std::filesystem::path&, const Overview&);
};

constexpr std::array output_formats{
    OutputFormat{".csv", open_csv_output}, OutputFormat{".vcd", vcd_sink}, OutputFormat{".svg", open_svg_output},
    OutputFormat{".html", report_sink},    OutputFormat{".h5", hdf5_sink}, OutputFormat{".hdf5", hdf5_sink},
    OutputFormat{".mp4", mp4_sink},
};

}  // namespace

std::unique_ptr<Sink> open_output(const std::filesystem::path& path, const Overview& overview) {
  return format_of(path, output_formats).open(path, overview);
}

std::unique_ptr<Sink> csv_to_stdout(const Overview& overview) {
  return csv_sink(std::make_unique<OutputFile>(OutputFile::StandardOutput{}), overview.channels);
}

}  // namespace retinasc
