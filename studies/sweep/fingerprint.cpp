#include "studies/sweep/fingerprint.hpp"

#include <array>
#include <fstream>
#include <retinasc/engine/version.hpp>

#include "pipeline/given_sources.hpp"
#include "pipeline/loader.hpp"
#include "pipeline/resolved.hpp"
#include "studies/sweep/record.hpp"

namespace retinasc {
namespace {

/// Of a file's content, or of that of the files in a folder of images. A pipe cannot be read again.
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

template <class Number>
std::uint64_t checksum_of_numbers(std::span<const Number> numbers, std::uint64_t before) {
  return sweep_checksum({reinterpret_cast<const char*>(numbers.data()), numbers.size_bytes()}, before);
}

/// Of all that a stage made from a GivenSource plays.
std::uint64_t checksum_of_array(const ModelData& model, std::uint64_t sum) {
  const auto add = [&sum](std::span<const double> values, Ticks until) {
    sum = checksum_of_numbers<Ticks>({&until, 1}, checksum_of_numbers(values, sum));
    return until;
  };
  sum = sweep_checksum(model.outputs[0].value.unit().text(), sum);
  if (model.frame_source) {
    sum = sweep_checksum(model.frame_source->shape().text(), sum);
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

std::uint64_t fingerprint_of(const SweepGrid& grid) {
  std::uint64_t sum = sweep_checksum(version(), grid.trials);
  sum = sweep_checksum(resolved_yaml(grid.pipeline.data()), sum);
  // A value of `--set` that only some points use does not show in the resolved pipeline.
  for (const Parameter& given : grid.pipeline.data().origin->overrides)
    sum = sweep_checksum(given.name + '=' + given.text, sum);
  for (const std::filesystem::path& file : grid.files) sum = sweep_checksum("file", sum ^ checksum_of_data(file));
  for (const Network::Member& stage : grid.pipeline.data().network.stages)
    if (stage.data().type.starts_with(given_type_prefix)) sum = checksum_of_array(stage.data(), sum);
  for (const SweepAxis& axis : grid.axes) {
    sum = sweep_checksum(axis.path, sum);
    for (const std::string& value : axis.values) sum = sweep_checksum(value, sum);
  }
  return sum;
}

}  // namespace retinasc
