#pragma once

#include <filesystem>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "formats/overview.hpp"
#include "support/files/output_file.hpp"
#include "support/text/text.hpp"
#include "support/text/text_table.hpp"

// The one table of the formats that are read and written. The choice of a writer, its error message, the help and the
// manual's page of formats all come from it.

namespace retinasc {

/// Makes the writer of a run. Its memory does not grow with the duration, and it keeps no reference to the Overview.
using SinkOpener = std::unique_ptr<Sink> (*)(OutputFile&, const Overview&);

/// What a run's file shows besides the channels that the pipeline records.
enum class ExtraChannels { none, input_frames, hardware_wires };

/// Whether a run's file holds spikes and no samples.
enum class OnlySpikes { no, of_all_ports, of_one_port };

struct FileFormat {
  std::string name;
  /// In lower case, with the usual one first. A format with none is known by its content, whatever the file's name.
  std::vector<std::string> extensions;
  std::string holds;
  /// Stage types and commands; also `pipelines` for the loader, and `maps` for a parameter that varies by cell.
  std::vector<std::string> read_by;
  /// The commands whose `-o` takes it, and so the Python functions of the same names.
  std::vector<std::string> written_by;
  /// For `run`. It is null for a picture of a run, since figures/ comes after this folder; see pipeline/outputs.
  SinkOpener open_sink = nullptr;
  ExtraChannels extra_channels = ExtraChannels::none;
  OnlySpikes only_spikes = OnlySpikes::no;
};

const std::vector<FileFormat>& file_formats();

/// The same for people.
TextTable table_of_formats();

std::vector<std::string> extensions_read_by(std::string_view reader);
std::vector<std::string> extensions_written_by(std::string_view command);

/// Whether `path` has one of the extensions that `reader` knows, in any letter case.
bool has_extension_for(std::string_view reader, const std::filesystem::path& path);

/// The format in which `command` writes `path`, by its longest extension in any letter case. Throws InputError.
const FileFormat& output_format(std::string_view command, const std::filesystem::path& path);

/// The one of a command's `writers` that has the name of `format`.
template <class Writers>
const auto& writer_of(const FileFormat& format, const Writers& writers) {
  if (const auto* writer = find_named(writers, format.name)) return *writer;
  throw std::logic_error{"the table of formats promises a writer of " + format.name + " that does not exist"};
}

}  // namespace retinasc
