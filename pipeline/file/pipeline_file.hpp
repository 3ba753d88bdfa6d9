#pragma once

#include <array>
#include <memory>
#include <optional>
#include <retinasc/engine/parameters.hpp>

namespace retinasc {

/// The version of the pipeline format that this release writes, and the newest that it reads.
inline constexpr int pipeline_format_version = 1;

/// A map among a module's values. Its entries become values named `SECTION.KEY`.
struct ModuleSection {
  std::string_view name;
  const char* example;
};
inline constexpr std::array<ModuleSection, 4> module_sections{
    {{"inputs", "{ca: uM}"}, {"parameters", "{tau: 200 ms}"}, {"states", "{slow: uM}"}, {"initial", "{ca: 0.5 uM}"}}};

/// One pipeline file as it was written, checked for its form only.
struct PipelineFile {
  struct PortPath {
    std::string text;
    Place place;
  };
  struct Module {
    std::string name;
    Place place;
    Parameter type;
    Parameters parameters;                         ///< `initial: {ca: 1}` is here as `initial.ca`
    std::shared_ptr<const PipelineFile> in_place;  ///< a file of stages that is written here, with no type
  };
  struct Connection {
    PortPath from;
    PortPath to;
  };
  /// An entry of `inputs` or `outputs`.
  struct Export {
    std::string name;
    std::vector<PortPath> ports;
  };

  Place place;
  std::string title;
  std::string description;
  std::string caveat;
  Parameters simulation;
  Parameters parameters;
  Parameters hardware;          ///< named as in a module: `hardware.model`, `hardware.formats.x`
  std::vector<Module> modules;  ///< sorted by name
  std::vector<Connection> connections;
  std::vector<Export> inputs;
  std::vector<Export> outputs;
  std::optional<std::vector<PortPath>> record;
};

/// Throws InputError, placed in `file`.
PipelineFile parse_pipeline_file(std::string_view text, const std::string& file);

/// The items of `a.out, b.out`, each with its own column.
std::vector<PipelineFile::PortPath> split_port_paths(std::string_view text, const Place& place);

}  // namespace retinasc
