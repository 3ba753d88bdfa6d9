#include "pipeline/parsed_cells.hpp"

#include <mutex>

#include "pipeline/pipeline_file.hpp"

namespace retinasc {
namespace {

constexpr std::string_view parsed_cell_prefix = "packaged ";

std::mutex parsed_cells_mutex;
ParsedFiles remembered_cells;

}  // namespace

ParsedFiles parsed_cells() {
  const std::scoped_lock lock{parsed_cells_mutex};
  return remembered_cells;
}

void remember_cells(const ParsedFiles& files) {
  const std::scoped_lock lock{parsed_cells_mutex};
  for (const auto& [name, file] : files)
    if (name.starts_with(parsed_cell_prefix) && !names_a_file(name)) remembered_cells.emplace(name, file);
}

std::shared_ptr<const PipelineFile> parsed_cell(const Catalogue::Entry& entry) {
  const std::string name = std::string{parsed_cell_prefix} + entry.name;
  const std::scoped_lock lock{parsed_cells_mutex};
  if (!remembered_cells.contains(name))
    remembered_cells.emplace(name, std::make_shared<const PipelineFile>(parse_pipeline_file(entry.cell, name)));
  return remembered_cells.at(name);
}

}  // namespace retinasc
