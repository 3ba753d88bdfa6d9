#pragma once

#include <retinasc/engine/error.hpp>
#include <string>
#include <vector>

/// The commands, once their arguments are parsed. They throw InputError or RunError.
namespace retinasc::cli {

struct PipelineArguments {
  std::string file;
  std::vector<std::string> overrides;  ///< PATH=VALUE
  std::vector<std::string> outputs;
};

void run(const PipelineArguments& arguments);
void check(const PipelineArguments& arguments);
void graph(const PipelineArguments& arguments);
void list(bool markdown);
void describe(const std::string& type);

}  // namespace retinasc::cli
