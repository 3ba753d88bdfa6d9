#include "cli/arguments.hpp"

#include <iostream>
#include <list>

#include "engine/text.hpp"
#include "pipeline/output/escape.hpp"
#include "pipeline/output/output_file.hpp"
#include "pipeline/output/sinks.hpp"
#include "pipeline/pipeline_data.hpp"

namespace retinasc::cli {

Parameters parse_overrides(const std::vector<std::string>& arguments) {
  Parameters overrides;
  for (const std::string& argument : arguments) {
    const Place place{"--set " + argument};
    const std::size_t equals = argument.find('=');
    if (equals == std::string::npos) throw InputError{place, "write PATH=VALUE, as in calcium.kappa=30"};
    overrides.emplace_back(std::string{trim(argument.substr(0, equals))},
                           std::string{trim(argument.substr(equals + 1))}, place, place);
  }
  return overrides;
}

Catalogue catalogue_with(const std::vector<std::string>& plugins) {
  Catalogue catalogue;
  for (const std::string& plugin : plugins) catalogue.load_plugin(plugin);
  return catalogue;
}

Pipeline load(const PipelineArguments& arguments) {
  Catalogue catalogue = catalogue_with(arguments.plugins);
  if (arguments.allow_verilog) catalogue.allow_verilog();
  Pipeline pipeline = Pipeline::load(arguments.file, parse_overrides(arguments.overrides), catalogue);
  for (const std::string& output : arguments.outputs) refuse_to_overwrite(output, pipeline.data().files);
  for (const std::string& warning : pipeline.warnings()) std::cerr << "warning: " << printable(warning) << '\n';
  return pipeline;
}

void write_outputs(const std::vector<std::string>& paths, const std::vector<TextFormat>& formats) {
  std::list<OutputFile> files;
  for (const std::string& path : paths) files.emplace_back(path).write(format_of(path, formats).text());
  for (OutputFile& file : files) file.commit();
}

}  // namespace retinasc::cli
