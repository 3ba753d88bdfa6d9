#include "pipeline/describe.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"

namespace retinasc::cli {

void describe(const std::string& type) { print(describe_type({}, type)); }

}  // namespace retinasc::cli
