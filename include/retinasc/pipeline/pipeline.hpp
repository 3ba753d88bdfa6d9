#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <retinasc/engine/options.hpp>
#include <retinasc/pipeline/catalogue.hpp>
#include <retinasc/pipeline/given_source.hpp>
#include <retinasc/pipeline/sink.hpp>

namespace retinasc {

struct PipelineData;

/// A whole run in memory.
struct Recording {
  std::vector<double> time;  ///< s
  std::vector<Channel> channels;
  std::vector<std::vector<double>> values;  ///< one trace for each channel; of a mosaic, its mean
  std::vector<std::vector<Frame>> movies;   ///< for each channel that is a mosaic, its frames; otherwise empty
  std::vector<std::vector<Spike>> trains;   ///< for each channel that has spikes, those; otherwise empty

  /// Those of the channel with this name. They throw InputError if there is none.
  const std::vector<double>& operator[](std::string_view name) const;
  const std::vector<Frame>& frames(std::string_view name) const;
  const std::vector<Spike>& spikes(std::string_view name) const;
};

/// A pipeline file, read and checked. It is cheap to copy, and can run any number of times.
class Pipeline {
 public:
  /// Gets the share of the duration that is done, from 0 to 1. It may throw to stop the run.
  using Progress = std::function<void(double)>;

  /// `overrides` are those of `--set`: `{{"calcium.kappa", 30}, {"simulation.timing", "event"}}`. `sources` are
  /// arrays that drive it. Throws InputError.
  static Pipeline load(const std::filesystem::path& file, const Parameters& overrides = {},
                       const Catalogue& catalogue = {}, const GivenSources& sources = {});
  /// The same from text. `file` is its name in messages, and paths are relative to its folder.
  static Pipeline parse(std::string_view yaml, const Parameters& overrides = {}, const Catalogue& catalogue = {},
                        const std::filesystem::path& file = "pipeline", const GivenSources& sources = {});
  /// A packaged cell, such as `rod`, with its own parameters: `{{"kappa", 30}}`.
  static Pipeline packaged(std::string_view name, const Parameters& parameters = {}, const Catalogue& catalogue = {},
                           const GivenSources& sources = {});

  /// The same pipeline with further overrides. It reads no file again that they do not touch.
  Pipeline with(const Parameters& overrides) const;
  /// The number at a path such as `cell.kappa` or `parameters.T01`, in its documented unit. Throws InputError.
  double value(const std::string& path) const;

  const Options& options() const;
  /// In seconds; 0 for a file that only serves as a stage.
  double duration() const;
  const std::vector<Channel>& channels() const;
  const std::vector<std::string>& warnings() const;

  /// Throws InputError unless it has a duration, no open inputs, and a state to start from; RunError if that is not
  /// finite.
  void check_runnable() const;

  /// Runs in a SystemC simulation of its own. Its warnings go to `warn`, or else to stderr. Throws InputError before
  /// the first sample, or RunError.
  void run(const std::vector<Sink*>& sinks, const Progress& progress = {}, const WarningHandler& warn = {}) const;
  /// The same, kept in memory. Throws InputError if that is too small.
  Recording run() const;

  // For the library's own use.
  explicit Pipeline(std::shared_ptr<const PipelineData> data) : data_{std::move(data)} {}
  const PipelineData& data() const { return *data_; }
  /// The same pipeline, also recording the frames that come into it, ahead of its other channels.
  Pipeline with_input_frames() const;
  /// The same pipeline, also recording the words on the ports of its hardware, after its other channels.
  Pipeline with_hardware_wires() const;

 private:
  std::shared_ptr<const PipelineData> data_;
};

}  // namespace retinasc
