#include "pipeline/outputs/port_files.hpp"

#include <array>
#include <retinasc/engine/error.hpp>

#include "formats/spike_trains.hpp"

namespace retinasc {
namespace {

constexpr std::string_view port_placeholder = "{port}";

/// Hands each train to a sink of its own.
class PortFilesSink final : public Sink {
 public:
  explicit PortFilesSink(std::vector<std::unique_ptr<Sink>> sinks) : sinks_{std::move(sinks)} {}

  void sample(double /*time*/, std::span<const double> /*values*/) override {}
  void spikes(std::span<const std::vector<Spike>> trains) override {
    for (std::size_t i = 0; i < sinks_.size(); ++i) sinks_[i]->spikes(trains.subspan(i, 1));
  }
  void finish() override {
    for (const auto& sink : sinks_) sink->finish();
  }

 private:
  std::vector<std::unique_ptr<Sink>> sinks_;
};

std::filesystem::path path_for_port(std::filesystem::path path, std::string port) {
  std::replace(port.begin(), port.end(), '/', '_');
  const std::array<std::pair<std::string_view, std::string_view>, 1> signs{{{port_placeholder, port}}};
  return path.replace_filename(replace_signs(path.filename().string(), signs));
}

}  // namespace

std::unique_ptr<Sink> open_port_files(OutputFiles& files, const std::filesystem::path& path, const Overview& overview,
                                      SinkOpener open) {
  const std::vector<Channel> ports = spiking_among(overview.channels);
  if (ports.size() > 1 && path.filename().string().find(port_placeholder) == std::string::npos) {
    std::filesystem::path each = path;
    each.replace_extension(std::string{port_placeholder} + path.extension().string());
    throw InputError{"'" + path.string() + "' holds the spikes of one port, but there are " +
                     std::to_string(ports.size()) + "; write '" + each.string() +
                     "' for a file for each, or choose one, as by --set record=" + ports[0].name};
  }
  std::vector<std::unique_ptr<Sink>> sinks;
  Overview of_port = overview;
  for (const Channel& port : ports) {
    of_port.channels = {port};
    sinks.push_back(open(files.open(path_for_port(path, port.name)), of_port));
  }
  return std::make_unique<PortFilesSink>(std::move(sinks));
}

}  // namespace retinasc
