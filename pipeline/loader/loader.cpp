#include "pipeline/loader/loader.hpp"

#include <map>
#include <mutex>
#include <numeric>
#include <set>
#include <span>

#include "engine/network/network_memory.hpp"
#include "formats/npy/npy.hpp"
#include "formats/registry/file_formats.hpp"
#include "models/sources/light_paths.hpp"
#include "pipeline/file/paths.hpp"
#include "pipeline/file/scope.hpp"
#include "pipeline/loader/advice.hpp"
#include "pipeline/loader/ports.hpp"
#include "pipeline/loader/run_limits.hpp"
#include "pipeline/loader/simulation_section.hpp"
#include "pipeline/loader/usual_scale.hpp"
#include "pipeline/sources/sbml_stage.hpp"
#include "support/files/text_file.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

using SharedFile = std::shared_ptr<const PipelineFile>;

constexpr std::size_t deepest_inclusion = 32;

bool is_hardware_setting(const Parameter& value) {
  return value.name == "hardware" || value.name.starts_with("hardware.");
}

/// Takes the hardware settings out of `values`. `hardware: rtl` is short for `hardware: {model: rtl}`.
Parameters take_hardware_settings(Parameters& values, Scope& scope) {
  NamedValues settings;
  for (const Parameter& value : values) {
    if (!is_hardware_setting(value)) continue;
    Parameter setting = scope.resolve(value);
    setting.name = value.name == "hardware" ? "model" : value.name.substr(value.name.find('.') + 1);
    settings.assign(std::move(setting));
  }
  std::erase_if(values, is_hardware_setting);
  return settings.all();
}

std::size_t wires_in(const PipelineFile& file) {
  std::size_t wires = file.connections.size() + file.outputs.size();
  for (const PipelineFile::Export& input : file.inputs) wires += input.ports.size();
  return wires;
}

/// Notes to which stages a file's parameters go through one of its modules.
void trace_settings(const Parameters& values, const Interface& module, const Scope& scope, Interface& file) {
  std::map<std::string_view, const Interface::Setting*> taken;
  for (const Interface::Setting& setting : module.settings) taken.emplace(setting.name, &setting);
  for (const Parameter& value : values) {
    const std::size_t own = scope.place_of(Scope::origin(value));
    const auto inner = taken.find(value.name);
    if (own == file.settings.size() || inner == taken.end()) continue;
    std::vector<Interface::Setting::Use>& uses = file.settings[own].uses;
    uses.insert(uses.end(), inner->second->uses.begin(), inner->second->uses.end());
  }
}

class Loader {
 public:
  Loader(PipelineOrigin& origin, PipelineData& pipeline, InclusionTally& tally)
      : catalogue_{*origin.catalogue},
        pipeline_{pipeline},
        tally_{tally},
        files_{origin.included},
        sources_{origin.sources},
        sbml_files_{origin.sbml_files},
        negative_values_{origin.negative_values} {}

  /// Adds the stages of a file to the network, with `prefix` before their names.
  Interface include(const SharedFile& shared, Scope& scope, const std::string& prefix) {
    const PipelineFile& file = *shared;
    tally_.add_wires(wires_in(file), file.place);
    open_files_.push_back(&file);
    Interface ports{.place = file.place, .written = shared};
    for (const Parameter& parameter : scope.parameters())
      ports.settings.push_back({parameter.name, {}, parameter.text});
    for (const PipelineFile::Module& written : file.modules) {
      tally_.add_module(prefix + written.name, written.place);
      PipelineFile::Module module = scope.overridden(written);
      Parameters hardware = take_hardware_settings(module.parameters, scope);
      for (const Parameter& setting : hardware) tally_.add_value(setting);
      const std::size_t first = pipeline_.network.stages.size();
      Interface& added = ports.modules.emplace_back(add_module(module, scope, prefix + module.name));
      added.name = module.name;
      added.place = module.place;
      if (!hardware.empty()) {
        std::vector<std::size_t> stages(pipeline_.network.stages.size() - first);
        std::iota(stages.begin(), stages.end(), first);
        pipeline_.hardware.push_back(
            {prefix + module.name, module.place, std::move(hardware), stages, added.inputs, added.outputs});
      }
      trace_settings(module.parameters, added, scope, ports);
    }
    wire_file(file, ports, pipeline_.network);
    open_files_.pop_back();
    return ports;
  }

  const std::vector<std::size_t>& packaged_stages() const { return packaged_stages_; }

 private:
  Interface add_module(const PipelineFile::Module& module, Scope& scope, const std::string& path) {
    const Parameter type = scope.resolve(module.type);
    Parameters values;
    for (const Parameter& value : module.parameters) {
      Parameter& resolved = values.emplace_back(scope.resolve(value));
      if (resolved.stream.empty()) resolved.stream = path + '.' + value.name;
      tally_.add_value(resolved);
    }
    const Catalogue::Entry* entry =
        module.in_place || names_a_file(type.text) ? nullptr : &find_type(catalogue_, type.text, type.place);
    if (entry != nullptr && entry->build) {
      if (!entry->plugin.empty()) note_file(entry->plugin);
      if (entry->make_module) pipeline_.foreign.push_back({pipeline_.network.stages.size(), entry->make_module});
      return add_stage(*entry, std::move(values), scope, {path, module.place});
    }

    SharedFile file = module.in_place;
    if (!file) file = entry != nullptr ? packaged_file(*entry) : user_file(type);
    if (scope.period() && find_named(values, "period") == nullptr && find_named(file->parameters, "period") == nullptr)
      values.push_back(*scope.period());
    if (entry != nullptr) add_units_of_lengths(values, file->parameters);
    Scope inner{*file, values, entry != nullptr ? entry->name : module.name, &tally_};
    const std::size_t first = pipeline_.network.stages.size();
    Interface ports = include(file, inner, path + '.');
    // A user cannot open a packaged file, so messages about its stages point at the module instead.
    for (std::size_t stage = first; entry != nullptr && stage < pipeline_.network.stages.size(); ++stage) {
      pipeline_.network.stages[stage].place = module.place;
      packaged_stages_.push_back(stage);
    }
    return ports;
  }

  Interface add_stage(const Catalogue::Entry& type, Parameters values, const Scope& scope,
                      const PipelineFile::PortPath& where) {
    const SbmlFile* sbml = type.name == "sbml" ? sbml_file(values) : nullptr;
    if (sbml != nullptr) sbml->rename_initial_values(values);
    const auto defaults = std::stable_partition(values.begin(), values.end(),
                                                [](const Parameter& value) { return value.text != "default"; });
    Parameters given{values.begin(), defaults};
    for (Parameter& value : given) {
      if (holds_equations(value)) tally_.add_formula(value);
      if (!names_data(value)) continue;
      note_file(path_named_by(value));
      if (!names_a_path(value)) value.map = map_named_by(value);
    }
    Model model = sbml != nullptr ? sbml_stage(*sbml, given, pipeline_.warnings) : build_model(type, given);
    if (type.name == "frames") model.data().negative_samples = negative_values_.count(model, given);
    const ModelData& data = model.data();
    tally_.add_stage(data, where.place);
    // `default` is no excuse for a misspelt name.
    std::copy_if(defaults, values.end(), std::back_inserter(given), [&](const Parameter& value) {
      return data.parameter(value.name) == nullptr && value.name != "period";
    });
    if (scope.period() && data.parameter("period") == nullptr && find_named(given, "period") == nullptr)
      given.push_back(*scope.period());
    model.set(given);

    const std::size_t stage = pipeline_.network.stages.size();
    Interface ports{.stage = stage, .given = given};
    for (std::size_t port = 0; port < data.inputs.size(); ++port)
      ports.inputs.push_back({data.input(port).name, {{stage, port}}});
    for (std::size_t port = 0; port < data.outputs.size(); ++port)
      ports.outputs.push_back({data.outputs[port].name, {stage, port}});
    for (const Parameter& value : values) ports.settings.push_back({value.name, {{stage, value.name}}});
    pipeline_.network.stages.emplace_back(where.text, std::move(model), where.place);
    return ports;
  }

  /// A table is read once, however many modules play it, and however often the pipeline is made again.
  Model build_model(const Catalogue::Entry& type, const Parameters& given) {
    if (find_named(given, "path") == nullptr) return type.build(given);
    std::string key = type.name;
    for (const Parameter& value : given) {
      const std::string text = names_data(value) ? path_named_by(value).string() : value.text;
      key += '\n' + value.name + '=' + (value.name == "scale" ? unit_given(given, "scale").text() : text);
    }
    const auto known = sources_.find(key);
    if (known != sources_.end() && !known->second->data().works_on_frames()) return *known->second;
    return *(sources_[key] = std::make_shared<const Model>(type.build(given)));
  }

  /// So is an SBML file, although each stage that it makes is built anew. Null if `values` name none.
  const SbmlFile* sbml_file(const Parameters& values) {
    const Parameter* named = find_named(values, "path");
    if (named == nullptr) return nullptr;
    const std::filesystem::path path = path_named_by(*named);
    std::shared_ptr<const SbmlFile>& file = sbml_files_[path];
    if (!file) file = read_sbml_file(path, named->place);
    for (const std::filesystem::path& part : file->paths()) note_file(part);
    tally_.add_operations(file->operations(), named->place);
    return file.get();
  }

  const Frame& map_named_by(const Parameter& value) {
    const std::pair key{path_named_by(value), holds_matrix(value.name) ? ArrayAxes::rows : ArrayAxes::still};
    if (!maps_.contains(key)) maps_.emplace(key, read_map(key.first, value.place, key.second));
    return maps_.at(key);
  }

  void note_file(const std::filesystem::path& path) {
    if (noted_.insert(path).second) pipeline_.files.push_back(path);
  }

  /// What tells two files apart, whatever paths lead to them.
  const std::string& identity_of(const std::string& path) {
    const auto [known, is_new] = identities_.try_emplace(path, path);
    if (!is_new) return known->second;
    std::error_code unreadable;
    const std::filesystem::path canonical = std::filesystem::weakly_canonical(path, unreadable);
    if (!unreadable) known->second = canonical;
    return known->second;
  }

  const SharedFile& user_file(const Parameter& type) {
    const std::filesystem::path path = path_named_by(type);
    const std::string& identity = identity_of(path);
    std::vector<std::string> circle;
    for (const PipelineFile* open : open_files_)
      if (!circle.empty() || identity_of(open->place.file) == identity) circle.push_back(open->place.file);
    if (!circle.empty())
      throw InputError{type.place, circle[0] + " includes itself (" + join(circle, " -> ") + " -> " + circle[0] +
                                       "); remove this module, or name another file"};
    if (open_files_.size() >= deepest_inclusion)
      throw InputError{type.place, "files are included more than " + std::to_string(deepest_inclusion) +
                                       " deep; join some of them into one"};
    if (!files_.contains(identity))
      files_.emplace(identity, std::make_shared<PipelineFile>(
                                   parse_pipeline_file(read_text_file(path, most_pipeline_bytes, type.place), path)));
    note_file(path);
    return files_.at(identity);
  }

  const Catalogue& catalogue_;
  PipelineData& pipeline_;
  InclusionTally& tally_;
  std::map<std::string, SharedFile>& files_;
  std::map<std::string, std::shared_ptr<const Model>>& sources_;
  std::map<std::string, std::shared_ptr<const SbmlFile>>& sbml_files_;
  NegativeValueCounter& negative_values_;
  std::vector<const PipelineFile*> open_files_;
  std::map<std::string, std::string> identities_;
  std::map<std::pair<std::filesystem::path, ArrayAxes>, Frame> maps_;
  std::set<std::string> noted_;
  std::vector<std::size_t> packaged_stages_;
};

/// Takes the overrides that concern the run, not the modules, out of the list and into the file.
void take_run_overrides(PipelineFile& file, Parameters& overrides) {
  constexpr std::string_view section = "simulation.";
  std::erase_if(overrides, [&](const Parameter& given) {
    if (given.name == "record") {
      file.record = split_port_paths(trim(given.text, " []"), given.place);
    } else if (is_hardware_setting(given)) {
      file.hardware.push_back(given);
    } else if (given.name == "title") {
      file.title = given.text;
    } else if (given.name.starts_with(section)) {
      assign(file.simulation, {given.name.substr(section.size()), given.text, given.name_place, given.place});
    } else {
      return false;
    }
    return true;
  });
}

void resolve_simulation(PipelineFile& file, Scope& scope, PipelineData& pipeline) {
  for (Parameter& setting : file.simulation) setting = scope.resolve(setting);
  read_simulation(file.simulation, pipeline);
}

/// With no `record`, a file's own outputs are recorded, or else those of all its modules.
std::vector<PipelineFile::PortPath> default_record(const Interface& file) {
  std::vector<PipelineFile::PortPath> paths;
  for (const Interface::Output& output : file.outputs) paths.push_back({output.name});
  if (!paths.empty()) return paths;
  for (const Interface& module : file.modules)
    for (const Interface::Output& output : module.outputs) paths.push_back({module.name + '.' + output.name});
  return paths;
}

void add_channels(const PipelineFile& file, PipelineData& pipeline) {
  std::set<std::string> seen;
  for (const PipelineFile::PortPath& path : file.record ? *file.record : default_record(pipeline.interface)) {
    if (!seen.insert(path.text).second) throw InputError{path.place, path.text + " is recorded twice; remove one"};
    const PortId port = pipeline.recorded.emplace_back(find_output(pipeline.interface, path.text, path.place));
    pipeline.channels.push_back(channel_of(pipeline.network, port, path.text));
  }
}

}  // namespace

bool names_a_file(const std::string& type) {
  return has_extension_for("pipelines", type) || type.find('/') != std::string::npos;
}

const Catalogue::Entry& find_type(const Catalogue& catalogue, const std::string& type, const Place& place) {
  if (const Catalogue::Entry* entry = find_named(catalogue.entries(), type)) return *entry;
  const std::vector<std::string> names = names_of(catalogue.entries());
  throw InputError{place, "unknown stage type '" + type + "'" +
                              (closest(type, names).empty() ? "; see retinasc list, or load its library with --plugin"
                                                            : suggestion(type, names))};
}

// A packaged cell never changes, and parsing one takes a third of the time of a short run. So a process does it once.
std::shared_ptr<const PipelineFile> packaged_file(const Catalogue::Entry& cell) {
  static std::mutex mutex;
  static std::map<std::string, SharedFile> parsed;
  const std::scoped_lock lock{mutex};
  SharedFile& file = parsed[cell.name];
  if (!file) file = std::make_shared<const PipelineFile>(parse_pipeline_file(cell.cell, "packaged " + cell.name));
  return file;
}

double recording_interval(PipelineFile file, Parameters overrides) {
  take_run_overrides(file, overrides);
  Scope scope{file, overrides, "the pipeline"};
  PipelineData without_stages;
  resolve_simulation(file, scope, without_stages);
  return without_stages.options.sample;
}

PipelineData load_pipeline(PipelineOrigin origin) {
  const auto shared = std::make_shared<PipelineFile>(*origin.file);
  PipelineFile& top = *shared;
  const std::string& file = top.place.file;
  Parameters for_modules = origin.overrides;
  take_run_overrides(top, for_modules);
  InclusionTally tally;
  Scope scope{top, for_modules, "the pipeline", &tally};

  PipelineData pipeline{top.title.empty() ? std::filesystem::path{file}.stem().string() : top.title, top.description};
  pipeline.files.emplace_back(file);
  Loader loader{origin, pipeline, tally};
  pipeline.interface = loader.include(shared, scope, "");
  resolve_simulation(top, scope, pipeline);
  if (auto warning = prepare_with_usual_scale(pipeline.network, loader.packaged_stages()))
    pipeline.warnings.push_back(std::move(*warning));
  check_memory(pipeline.network, pipeline.options.precision);
  mark_light(pipeline.network);
  computation_order(pipeline.network, pipeline.options.coupling);
  add_channels(top, pipeline);
  check_foreign_stages(pipeline);
  if (!top.hardware.empty())
    pipeline.hardware.push_back({"", top.hardware[0].name_place, take_hardware_settings(top.hardware, scope)});
  check_run_length(pipeline);
  origin.plan_hardware(pipeline, origin.catalogue->verilog_allowed());

  for (const Parameter& unused : scope.unused())
    pipeline.warnings.push_back(
        unused.name_place.prefix("nothing uses the parameter '" + unused.name + "'; refer to it as $" + unused.name));
  for (std::string& warning : advice(pipeline)) pipeline.warnings.push_back(std::move(warning));
  pipeline.origin = std::make_shared<const PipelineOrigin>(std::move(origin));
  return pipeline;
}

}  // namespace retinasc
