#include "pipeline/outputs/sinks.hpp"

#include <array>
#include <retinasc/engine/error.hpp>

#include "figures/movies/mp4.hpp"
#include "figures/pages/report.hpp"
#include "figures/plots/spike_figures.hpp"
#include "figures/plots/traces.hpp"
#include "formats/spike_trains.hpp"
#include "formats/tables/csv.hpp"
#include "pipeline/outputs/port_files.hpp"

namespace retinasc {
namespace {

std::string run_svg(const Overview& overview, Traces traces, const SpikeSummaries& spikes) {
  Figure in_time = time_figure(overview.title, overview.channels, std::move(traces));
  for (Figure::Panel& panel : spike_panels(spikes)) in_time.panels.push_back(std::move(panel));
  const Figure intervals = interval_figure(spikes);
  return intervals.panels.empty() ? to_svg(in_time) : stacked_svg({in_time, intervals});
}

std::unique_ptr<Sink> svg_sink(OutputFile& file, const Overview& overview) {
  return trace_sink(overview, 1000, 20'000, [&file, overview](Traces traces, const SpikeSummaries& spikes) {
    file.write(run_svg(overview, std::move(traces), spikes));
  });
}

/// The writers that the table of formats cannot name, since they draw.
struct FigureWriter {
  std::string_view name;  ///< of its format
  SinkOpener open;
};

constexpr std::array figure_writers{FigureWriter{"SVG", svg_sink}, FigureWriter{"HTML", report_sink},
                                    FigureWriter{"MP4", mp4_sink}};

}  // namespace

std::unique_ptr<Sink> open_output(OutputFiles& files, const std::filesystem::path& path, const Overview& overview) {
  const FileFormat& format = output_format("run", path);
  const SinkOpener open = format.open_sink != nullptr ? format.open_sink : writer_of(format, figure_writers).open;
  const bool has_spikes = !spiking_among(overview.channels).empty();
  // Release 0.1.0 wrote samples to any .csv, and had no spikes.
  if (format.only_spikes == OnlySpikes::of_all_ports && !has_spikes) return csv_sink(files.open(path), overview);
  if (format.only_spikes != OnlySpikes::no && !has_spikes)
    throw InputError{"'" + path.string() +
                     "' would hold spikes, but no recorded port counts any; record one that does, such as 'spikes' of "
                     "integrate_and_fire, or write the samples to another format, such as .h5"};
  if (format.only_spikes == OnlySpikes::of_one_port) return open_port_files(files, path, overview, open);
  return open(files.open(path), overview);
}

}  // namespace retinasc
