#include "studies/sweep/fingerprint.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <set>

#include "pipeline/file/pipeline_file.hpp"
#include "pipeline/loader/given_sources.hpp"
#include "pipeline/loader/input_files.hpp"
#include "pipeline/loader/loader.hpp"
#include "studies/sweep/record.hpp"

namespace retinasc {
namespace {

/// Each fact is a list of words. Those of one pipeline have no order.
class WrittenFacts {
 public:
  void add(std::initializer_list<std::string_view> words) {
    std::uint64_t sum = 0;
    for (const std::string_view word : words) sum = sweep_checksum(word, sum);
    sums_.insert(sum);
  }

  /// The last of a name is the one that counts.
  void add_values(std::string_view kind, const std::string& owner, const Parameters& values) {
    std::map<std::string, std::string> last;
    for (const Parameter& value : values) last[value.name] = value.text;
    for (const auto& [name, text] : last) add({kind, owner, name, text});
  }

  /// `record` is left to the channels. The title and the description decide no number.
  void add_file(const PipelineFile& file, const std::string& owner) {
    add_values("simulation", owner, file.simulation);
    add_values("parameter", owner, file.parameters);
    add_values("hardware", owner, file.hardware);
    for (const PipelineFile::Module& module : file.modules) {
      add({"module", owner + module.name, module.type.text});
      add_values("value", owner + module.name, module.parameters);
      if (module.in_place) add_file(*module.in_place, owner + module.name + '.');
    }
    for (const auto& [from, to] : file.connections) add({"connection", owner, from.text, to.text});
    for (const PipelineFile::Export& input : file.inputs)
      for (const PipelineFile::PortPath& port : input.ports) add({"input", owner, input.name, port.text});
    for (const PipelineFile::Export& output : file.outputs)
      for (const PipelineFile::PortPath& port : output.ports) add({"output", owner, output.name, port.text});
  }

  std::uint64_t checksum() const {
    std::uint64_t all = 0;
    for (const std::uint64_t sum : sums_) all = sweep_checksum(std::to_string(sum), all);
    return all;
  }

 private:
  std::set<std::uint64_t> sums_;
};

/// Of a file's content, or of that of the files in a folder. A pipe cannot be read again.
std::uint64_t checksum_of_data(const std::filesystem::path& path) {
  std::uint64_t sum = 0;
  if (std::filesystem::is_directory(path)) {
    for (const auto& entry : std::filesystem::directory_iterator{path})  // in any order, hence a plain sum
      if (entry.is_regular_file()) sum += sweep_checksum(entry.path().filename().string(), checksum_of_data(entry));
  } else if (std::filesystem::is_regular_file(path)) {
    std::ifstream file{path, std::ios::binary};
    std::string block(1 << 16, '\0');
    while (file.read(block.data(), std::ssize(block)).gcount() > 0)
      sum = sweep_checksum(std::string_view{block}.substr(0, file.gcount()), sum);
  }
  return sum;
}

/// The way to a file from the pipeline's folder or, if it lies elsewhere, its name alone.
std::string name_that_survives_a_move(const std::filesystem::path& file, const std::filesystem::path& pipeline) {
  const std::filesystem::path folder = weakly_canonical(("." / pipeline).parent_path());
  const std::filesystem::path way = weakly_canonical(("." / file).parent_path()).lexically_relative(folder);
  return way.empty() || *way.begin() == ".." ? file.filename() : (way / file.filename()).lexically_normal();
}

template <class Number>
std::uint64_t checksum_of_numbers(std::span<const Number> numbers, std::uint64_t before) {
  return sweep_checksum({reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()}, before);
}

/// Of all that a stage made from a GivenSource plays.
std::uint64_t checksum_of_array(const ModelData& model) {
  std::uint64_t sum = sweep_checksum(model.outputs[0].value.unit().text());
  const auto add = [&sum](std::span<const double> values, Ticks until) {
    sum = checksum_of_numbers<Ticks>({&until, 1}, checksum_of_numbers(values, sum));
    return until;
  };
  if (model.frame_source) {
    const Shape shape = model.frame_source->shape();
    sum = checksum_of_numbers<int>(std::array{shape.height, shape.width, shape.channels}, sum);
    const std::unique_ptr<FrameStream> stream = model.frame_source->open(0);
    for (Ticks time = 0; time != never;) {
      const FrameStream::Piece piece = stream->from(time);
      time = add(piece.frame.values(), piece.until);
    }
  }
  for (const Symbol& symbol : model.symbols)
    for (Ticks time = 0; symbol.waveform && time != never;) {
      const Waveform::Piece piece = symbol.waveform->from(time);
      time = add(std::array{piece.value, piece.slope}, piece.until);
    }
  return sum;
}

}  // namespace

Fingerprint fingerprint_of(const SweepGrid& grid) {
  const PipelineData& pipeline = grid.pipeline.data();
  const std::filesystem::path top = pipeline.origin->file->place.file;
  WrittenFacts facts;
  facts.add_file(*pipeline.origin->file, "");
  std::uint64_t plugins = 0;
  for (const std::filesystem::path& file : files_behind(grid.files)) {
    if (std::ranges::count(pipeline.origin->catalogue->entries(), file, &Catalogue::Entry::plugin) > 0)
      plugins += checksum_of_data(file);
    else if (file != top)
      facts.add({"file", name_that_survives_a_move(file, top), std::to_string(checksum_of_data(file))});
  }
  for (const Network::Member& stage : pipeline.network.stages)
    if (stage.data().type.starts_with(given_type_prefix))
      facts.add({"array", stage.name, std::to_string(checksum_of_array(stage.data()))});

  std::uint64_t sum = sweep_checksum(std::to_string(grid.trials), facts.checksum());
  for (const Parameter& given : pipeline.origin->overrides) sum = sweep_checksum(given.name + '=' + given.text, sum);
  for (const Channel& channel : pipeline.channels) sum = sweep_checksum("record " + channel.name, sum);
  for (const SweepAxis& axis : grid.axes) {
    sum = sweep_checksum("vary " + axis.path, sum);
    for (const std::string& value : axis.values) sum = sweep_checksum(value, sum);
  }
  if (grid.window != SpikeWindow{})
    sum = checksum_of_numbers<double>(std::array{grid.window.begin, grid.window.end}, sum);
  return {sum, plugins};
}

}  // namespace retinasc
