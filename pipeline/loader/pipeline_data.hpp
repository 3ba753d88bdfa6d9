#pragma once

#include <filesystem>
#include <retinasc/pipeline/sink.hpp>

#include "engine/model/spike_events.hpp"
#include "engine/network/network.hpp"
#include "pipeline/loader/foreign_stage.hpp"
#include "pipeline/loader/stand_in.hpp"

namespace retinasc {

struct PipelineFile;
struct PipelineOrigin;

/// How a stage, or a file of stages, looks from outside.
struct Interface {
  struct Input {
    std::string name;
    std::vector<PortId> ports;
  };
  struct Output {
    std::string name;
    PortId port;
  };
  /// A file's parameter, and the parameters of stages to which it goes.
  struct Setting {
    struct Use {
      std::size_t stage;
      std::string parameter;
    };
    std::string name;
    std::vector<Use> uses;
    std::string text;  ///< its value as written
  };

  std::string name;
  Place place;
  std::vector<Input> inputs;
  std::vector<Output> outputs;
  std::vector<Setting> settings;

  // Of a file.
  std::vector<Interface> modules;
  std::shared_ptr<const PipelineFile> written;

  // Of a stage.
  std::size_t stage = 0;
  Parameters given;
};

/// The output that a path such as `cell.cgmp.cgmp` names. Throws InputError at `place`.
PortId find_output(const Interface& file, const std::string& path, const Place& place);

/// The number at a path of `--set`, in its documented unit. Throws InputError.
double value_at(const PipelineData& pipeline, const std::string& path);

inline Channel channel_of(const Network& network, PortId output, std::string name) {
  const Network::Member& stage = network.stages[output.stage];
  return {std::move(name), network.output_unit(output).text(), stage.shape, 0,
          !spike_events(stage.data(), output.port).empty()};
}

/// The `hardware` settings of a module or, with no name, of the whole pipeline.
struct HardwareRequest {
  std::string name;
  Place place;
  Parameters settings;
  std::vector<std::size_t> stages;
  std::vector<Interface::Input> inputs;
  std::vector<Interface::Output> outputs;
};

/// A pipeline with its files included and its parameters resolved.
struct PipelineData {
  std::string title;
  std::string description;
  Options options;
  double duration = 0;
  Network network;
  Interface interface;
  std::vector<PortId> recorded;
  std::vector<Channel> channels;
  std::vector<std::string> warnings;
  std::vector<std::filesystem::path> files;  ///< all that were read
  std::vector<HardwareRequest> hardware;
  std::vector<StandIn> stand_ins;
  std::vector<ForeignStage> foreign;
  std::shared_ptr<const PipelineOrigin> origin;

  /// What a file's parameter is: as the first stage that takes it says, or else as its own value shows.
  Symbol symbol_of(const Interface::Setting& setting) const;

  /// Whether it has registers, hardware or a user's own modules, whose results depend on the clock.
  bool needs_clock() const {
    return options.coupling == Coupling::registered || !stand_ins.empty() || !foreign.empty();
  }
};

/// Throws InputError unless it has a duration, and no open inputs.
void check_complete(const PipelineData& pipeline);

}  // namespace retinasc
