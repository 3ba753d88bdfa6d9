#include "formats/registry/file_formats.hpp"

#include <algorithm>
#include <retinasc/engine/error.hpp>

#include "formats/evt/evt2.hpp"
#include "formats/hdf5/hdf5_sink.hpp"
#include "formats/npy/event_array.hpp"
#include "formats/tables/csv.hpp"
#include "formats/tables/spike_csv.hpp"
#include "formats/vcd/vcd.hpp"

namespace retinasc {
namespace {

/// The words of a list that has spaces between them.
std::vector<std::string> listed_words(std::string_view list) {
  std::vector<std::string> words;
  for (std::size_t first = 0; first < list.size(); first += words.back().size() + 1)
    words.emplace_back(list.substr(first, list.find(' ', first) - first));
  return words;
}

/// A FileFormat as it is written below, with spaces between the words of each list.
struct FormatRow {
  const char* name;
  const char* extensions;
  const char* holds;
  const char* read_by = "";
  const char* written_by = "";
  SinkOpener open_sink = nullptr;
  ExtraChannels extra_channels = ExtraChannels::none;
  OnlySpikes only_spikes = OnlySpikes::no;
};

// clang-format off
const std::vector<FormatRow> format_rows{
    {.name = "YAML", .extensions = ".yaml .yml", .holds = "a pipeline",
     .read_by = "pipelines", .written_by = "design fit"},
    {.name = "JSON", .extensions = ".json", .holds = "a pipeline",
     .read_by = "pipelines"},
    {.name = "Text table", .extensions = "", .holds = "traces, trials or spectra",
     .read_by = "file design fit"},
    {.name = "CSV", .extensions = ".csv", .holds = "traces, measures or gains",
     .written_by = "run bode sweep", .open_sink = csv_sink},
    {.name = "HDF5", .extensions = ".h5 .hdf5", .holds = "traces, frames, spikes and measures",
     .read_by = "frames", .written_by = "run sweep", .open_sink = hdf5_sink},
    {.name = "NumPy", .extensions = ".npy", .holds = "frames, or one frame",
     .read_by = "frames gaze maps"},
    {.name = "SBML", .extensions = ".xml .sbml", .holds = "a model",
     .read_by = "sbml", .written_by = "export"},
    {.name = "VCD", .extensions = ".vcd", .holds = "traces, spikes, and the wires of hardware",
     .written_by = "run", .open_sink = vcd_sink, .extra_channels = ExtraChannels::hardware_wires},
    {.name = "SVG", .extensions = ".svg", .holds = "a figure",
     .written_by = "run graph bode sweep"},
    {.name = "HTML", .extensions = ".html", .holds = "a report",
     .written_by = "run graph bode design fit sweep"},
    {.name = "MP4", .extensions = ".mp4", .holds = "mosaics beside their input",
     .written_by = "run", .extra_channels = ExtraChannels::input_frames},
    {.name = "Spike CSV", .extensions = ".spikes.csv", .holds = "spikes",
     .written_by = "run", .open_sink = spike_csv_sink, .only_spikes = OnlySpikes::of_all_ports},
    {.name = "NumPy events", .extensions = ".npy", .holds = "the spikes of one port, for tonic",
     .written_by = "run", .open_sink = event_array_sink, .only_spikes = OnlySpikes::of_one_port},
    {.name = "EVT 2.0", .extensions = ".raw", .holds = "the spikes of one port, as from an event camera",
     .written_by = "run", .open_sink = evt2_sink, .only_spikes = OnlySpikes::of_one_port},
    {.name = "Graphviz", .extensions = ".dot", .holds = "the wiring",
     .written_by = "graph"},
    {.name = "Plain text", .extensions = ".txt", .holds = "the wiring",
     .written_by = "graph"},
    // `video` takes every extension that is listed for it as that of an image in a folder.
    {.name = "Video", .extensions = "", .holds = "frames",
     .read_by = "video gaze"},
    {.name = "Image", .extensions = ".bmp .dpx .jp2 .jpeg .jpg .pbm .pgm .png .ppm .tga .tif .tiff .webp",
     .holds = "one frame", .read_by = "video gaze"},
};
// clang-format on

bool lists_word(const std::vector<std::string>& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::vector<std::string> extensions_used_by(std::string_view user, std::vector<std::string> FileFormat::*users) {
  std::vector<std::string> extensions;
  for (const FileFormat& format : file_formats())
    if (lists_word(format.*users, user))
      for (const std::string& extension : format.extensions) extensions.push_back(extension);
  return extensions;
}

const FileFormat* format_used_by(std::string_view user, std::vector<std::string> FileFormat::*users,
                                 const std::filesystem::path& path) {
  for (const std::string& extension :
       {path.stem().extension().string() + path.extension().string(), path.extension().string()})
    for (const FileFormat& format : file_formats())
      if (lists_word(format.extensions, lower_case(extension)) && lists_word(format.*users, user)) return &format;
  return nullptr;
}

}  // namespace

const std::vector<FileFormat>& file_formats() {
  static const std::vector<FileFormat> formats = [] {
    std::vector<FileFormat> all;
    all.reserve(format_rows.size());
    for (const FormatRow& row : format_rows)
      all.push_back({row.name, listed_words(row.extensions), row.holds, listed_words(row.read_by),
                     listed_words(row.written_by), row.open_sink, row.extra_channels, row.only_spikes});
    return all;
  }();
  return formats;
}

TextTable table_of_formats() {
  TextTable table{{"Format", "Holds", "Read by", "Written by", "Extensions"}};
  for (const FileFormat& format : file_formats())
    table.rows.push_back({format.name, format.holds, join(format.read_by), join(format.written_by),
                          format.extensions.empty() ? "any" : join(format.extensions, " ")});
  return table;
}

std::vector<std::string> extensions_read_by(std::string_view reader) {
  return extensions_used_by(reader, &FileFormat::read_by);
}

std::vector<std::string> extensions_written_by(std::string_view command) {
  return extensions_used_by(command, &FileFormat::written_by);
}

bool has_extension_for(std::string_view reader, const std::filesystem::path& path) {
  return format_used_by(reader, &FileFormat::read_by, path) != nullptr;
}

const FileFormat& output_format(std::string_view command, const std::filesystem::path& path) {
  if (const FileFormat* format = format_used_by(command, &FileFormat::written_by, path)) return *format;
  throw InputError{"cannot tell the format of '" + path.string() +
                   "' from its extension; choose from: " + join(extensions_written_by(command))};
}

}  // namespace retinasc
