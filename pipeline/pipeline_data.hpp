#pragma once

#include <filesystem>
#include <retinasc/pipeline/sink.hpp>

#include "engine/network.hpp"

namespace retinasc {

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
  std::vector<Interface> modules;  ///< of a file
};

/// The output that a path such as `cell.cgmp.cgmp` names. Throws InputError at `place`.
PortId find_output(const Interface& file, const std::string& path, const Place& place);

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
};

}  // namespace retinasc
