#pragma once

#include "formats/registry/file_formats.hpp"

namespace retinasc {

/// The writer of a run for the extension of `path`, in any letter case. It must not outlive `files`, whose `commit()`
/// follows its `finish()`. Throws InputError if the extension is unknown, the format cannot hold the run, or the file
/// cannot be written.
std::unique_ptr<Sink> open_output(OutputFiles& files, const std::filesystem::path& path, const Overview& overview);

}  // namespace retinasc
