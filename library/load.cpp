// The public ways to load a pipeline. They stand above the rest of the library, since they hand the loader its planner
// of hardware.
#include <map>
#include <mutex>

#include "hardware/stand_ins/stand_ins.hpp"
#include "pipeline/loader/pipeline_data.hpp"
#include "pipeline/run/loading.hpp"

namespace retinasc {
namespace {

/// What names a packaged cell with its parameters, unless the result may depend on anything else.
std::optional<std::string> key_of_packaged(std::string_view name, const Parameters& parameters,
                                           const Catalogue& catalogue, const GivenSources& sources) {
  static const std::size_t built_in_types = Catalogue{}.entries().size();
  if (catalogue.entries().size() != built_in_types || catalogue.verilog_allowed() || !sources.empty())
    return std::nullopt;
  std::string key{name};
  for (const Parameter& value : parameters) {
    if (value.map.shape().is_mosaic() || value.formula || !value.place.file.empty()) return std::nullopt;
    key += '\0' + value.name + '\0' + value.text + '\0' + value.stream;
  }
  return key;
}

}  // namespace

Pipeline Pipeline::load(const std::filesystem::path& file, const Parameters& overrides, const Catalogue& catalogue,
                        const GivenSources& sources) {
  return load_file(file, {catalogue, overrides, sources, plan_stand_ins});
}

Pipeline Pipeline::parse(std::string_view yaml, const Parameters& overrides, const Catalogue& catalogue,
                         const std::filesystem::path& file, const GivenSources& sources) {
  return load_text(yaml, file, {catalogue, overrides, sources, plan_stand_ins});
}

Pipeline Pipeline::packaged(std::string_view name, const Parameters& parameters, const Catalogue& catalogue,
                            const GivenSources& sources) {
  const auto load = [&] { return load_packaged(name, {catalogue, parameters, sources, plan_stand_ins}); };
  const std::optional<std::string> key = key_of_packaged(name, parameters, catalogue, sources);
  if (!key) return load();

  // The cells of a vector are mostly of a few kinds, so the last few are kept.
  constexpr std::size_t most_kept = 16;
  static std::mutex mutex;
  static std::map<std::string, Pipeline> kept;
  const std::scoped_lock lock{mutex};
  if (const auto known = kept.find(*key); known != kept.end()) return known->second;
  Pipeline pipeline = load();
  if (kept.size() == most_kept) kept.clear();
  if (pipeline.data().files.size() == 1) kept.emplace(*key, pipeline);  // Any other file that it reads may change.
  return pipeline;
}

}  // namespace retinasc
