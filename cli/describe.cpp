#include "pipeline/describe.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace retinasc::cli {

void describe(const std::string& type, const std::vector<std::string>& plugins) {
  print(describe_type(catalogue_with(plugins), type));
}

}  // namespace retinasc::cli
