#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "pipeline/describe.hpp"

namespace retinasc::cli {

void list(bool markdown) { print(markdown ? stage_reference({}) : list_types({})); }

}  // namespace retinasc::cli
