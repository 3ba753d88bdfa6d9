#pragma once

#include <filesystem>

#include "result.hpp"

namespace papers {

/// A line for each check that does not pass.
std::vector<std::string> failures(const Result& result);

/// Runs every testbench, and writes into `folder` index.html, an SVG for each figure, and papers.md: the manual's page
/// with its tables renewed. Returns the failures, which index.html shows too.
std::vector<std::string> write_gallery(const std::filesystem::path& folder);

}  // namespace papers
