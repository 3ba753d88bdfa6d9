#include "pipeline/output/sinks.hpp"

#include <algorithm>
#include <array>
#include <retinasc/engine/error.hpp>

#include "engine/text.hpp"
#include "pipeline/output/csv.hpp"
#include "pipeline/output/output_file.hpp"
#include "pipeline/output/report.hpp"
#include "pipeline/output/traces.hpp"
#include "pipeline/output/vcd.hpp"

namespace retinasc {
namespace {

/// A sink that writes what `draw` makes of the thinned traces. The file is opened now, so a bad path costs no run.
std::unique_ptr<Sink> picture_sink(const std::filesystem::path& path, const Overview& overview, std::size_t buckets,
                                   std::string (*draw)(const Overview&, Traces)) {
  return trace_sink(overview.channels, buckets,
                    [file = std::make_shared<OutputFile>(path), overview, draw](Traces traces) {
                      file->write(draw(overview, std::move(traces)));
                      file->commit();
                    });
}

std::unique_ptr<Sink> open_csv_output(const std::filesystem::path& path, const Overview& overview) {
  return csv_sink(std::make_unique<OutputFile>(path), overview.channels);
}

std::unique_ptr<Sink> open_svg_output(const std::filesystem::path& path, const Overview& overview) {
  return picture_sink(path, overview, 1000, [](const Overview& run, Traces traces) {
    return to_svg(time_figure(run.title, run.channels, std::move(traces)));
  });
}

std::unique_ptr<Sink> open_html_output(const std::filesystem::path& path, const Overview& overview) {
  // Enough to zoom into, but fewer for very many channels, so that a browser can still open the page.
  const std::size_t share = 100'000 / std::max<std::size_t>(overview.channels.size(), 1);
  return picture_sink(path, overview, std::clamp<std::size_t>(share, 250, 4000), run_report);
}

struct OutputFormat {
  std::string_view name;
  std::unique_ptr<Sink> (*open)(const std::filesystem::path&, const Overview&);
};

constexpr std::array output_formats{
    OutputFormat{".csv", open_csv_output},
    OutputFormat{".vcd", vcd_sink},
    OutputFormat{".svg", open_svg_output},
    OutputFormat{".html", open_html_output},
};

}  // namespace

std::unique_ptr<Sink> open_output(const std::filesystem::path& path, const Overview& overview) {
  return format_of(path, output_formats).open(path, overview);
}

std::unique_ptr<Sink> csv_to_stdout(const Overview& overview) {
  return csv_sink(std::make_unique<OutputFile>(OutputFile::StandardOutput{}), overview.channels);
}

}  // namespace retinasc
