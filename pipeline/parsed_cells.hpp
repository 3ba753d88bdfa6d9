#pragma once

#include "pipeline/loader.hpp"

// A packaged cell never changes, and parsing one takes a third of the time of a short run. So a process does it once.

namespace retinasc {

/// Files by their names, as a PipelineOrigin has them.
using ParsedFiles = decltype(PipelineOrigin::included);

/// Those that have been remembered so far.
ParsedFiles parsed_cells();

/// Takes the packaged cells among `files`.
void remember_cells(const ParsedFiles& files);

/// Of a packaged cell's entry.
std::shared_ptr<const PipelineFile> parsed_cell(const Catalogue::Entry& entry);

}  // namespace retinasc
