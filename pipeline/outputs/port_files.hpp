#pragma once

#include "formats/registry/file_formats.hpp"

namespace retinasc {

/// The writer for a format that holds the spikes of one port. Where the name of `path` has `{port}`, each port with
/// spikes gets a file, with its name in that place. Throws InputError if there are several, and it has not.
std::unique_ptr<Sink> open_port_files(OutputFiles& files, const std::filesystem::path& path, const Overview& overview,
                                      SinkOpener open);

}  // namespace retinasc
