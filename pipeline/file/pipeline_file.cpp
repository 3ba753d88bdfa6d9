#include "pipeline/file/pipeline_file.hpp"

#include <algorithm>

#include "formats/yaml/yaml_tree.hpp"
#include "pipeline/file/paths.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

using NodeKind = YamlNode::Kind;

const std::vector<YamlNode>& entries_of(const YamlNode& node, const std::string& example) {
  if (node.kind != NodeKind::map && node.kind != NodeKind::null)
    throw InputError{node.place, node.name + " must be a map, such as " + example};
  return node.children;
}

Parameter scalar_of(const YamlNode& node, const std::string& name) {
  if (node.kind == NodeKind::null)
    throw InputError{node.place,
                     "'" + name + "' has no value; write " + node.name + ": VALUE, with a space after the colon"};
  if (node.kind != NodeKind::scalar) throw InputError{node.place, name + " takes a single value, not a list or a map"};
  const bool is_formula = node.text.find('$') != std::string::npos;
  return {name, node.text, node.name_place, is_formula ? node.text_place : node.place};
}

Parameters scalars_of(const YamlNode& node, const std::string& example) {
  Parameters values;
  for (const YamlNode& entry : entries_of(node, example)) values.push_back(scalar_of(entry, entry.name));
  return values;
}

/// Names become parts of paths and of SystemC's names, so they cannot hold dots or spaces.
void check_name(const YamlNode& entry, const char* role) {
  const auto fits = [](unsigned char c) {
    return c >= 0x80 || c == '_' || c == '-' || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
  };
  if (entry.name.empty() || !std::all_of(entry.name.begin(), entry.name.end(), fits))
    throw InputError{entry.name_place, "'" + entry.name + "' cannot name " + role + "; use letters, digits, _ and -"};
}

/// The values in nested maps, each named by its path.
void flatten(const YamlNode& node, const std::string& path, Parameters& values) {
  if (node.kind != NodeKind::map) return values.push_back(scalar_of(node, path));
  for (const YamlNode& entry : node.children) flatten(entry, path + '.' + entry.name, values);
}

/// A list of texts, or a single one.
std::vector<const YamlNode*> texts_of(const YamlNode& node, const std::string& example) {
  std::vector<const YamlNode*> items;
  if (node.kind == NodeKind::scalar || node.kind == NodeKind::map) items.push_back(&node);
  if (node.kind == NodeKind::list)
    for (const YamlNode& item : node.children) items.push_back(&item);
  for (const YamlNode* item : items)
    if (item->kind != NodeKind::scalar)
      throw InputError{item->place, node.name + " must be a list, such as " + example};
  return items;
}

/// Catches an equation that was cut at a comma, so that its rest became the `next` item.
void check_uncut(const YamlNode& item, const std::string& next) {
  const std::string cut = "inside [ ] a comma ends '" + item.text + "'; ";
  if (std::ranges::count(item.text, '(') > std::ranges::count(item.text, ')'))
    throw InputError{item.place, cut + "put the equation in quotes"};
  if (next.find_first_of("0123456789") == 0) throw InputError{item.place, cut + "write decimals with a point"};
}

std::string joined_items(const YamlNode& list, const std::string& name, std::string_view separator) {
  std::vector<std::string> items;
  items.reserve(list.children.size());
  for (const YamlNode& item : list.children) items.push_back(scalar_of(item, name).text);
  return join(items, separator);
}

/// From a list of rows, or from one row.
std::string matrix_text(const YamlNode& list) {
  const std::string whole = list.name == "kernel" ? "the kernel" : list.name;
  const std::string name = "a weight of " + whole;
  if (list.children.empty() || list.children[0].kind != NodeKind::list) return joined_items(list, name, " ");
  std::vector<std::string> rows;
  for (const YamlNode& row : list.children) {
    if (row.kind != NodeKind::list)
      throw InputError{row.place, "each row of " + whole + " must be a list, such as [1, 2, 1]"};
    rows.push_back(joined_items(row, name, " "));
  }
  return join(rows, "; ");
}

/// The items of a list are numbered from 1: `equations.1`, `equations.2`.
void add_equations(const YamlNode& node, Parameters& values) {
  const std::vector<const YamlNode*> items = texts_of(node, "[dx/dt = (in - x) / tau, y = 2 * x]");
  for (std::size_t i = 0; i < items.size(); ++i) {
    const YamlNode& item = *items[i];
    if (i + 1 < items.size() && items[i + 1]->place.line == item.place.line) check_uncut(item, items[i + 1]->text);
    values.emplace_back("equations." + std::to_string(i + 1), item.text, item.place, item.text_place);
  }
}

PipelineFile file_of(const YamlNode& root, const Place& place);

PipelineFile::Module module_of(const YamlNode& node) {
  check_name(node, "a module");
  if (node.name == "simulation" || node.name == "parameters" || node.name == "hardware")
    throw InputError{node.name_place, "'" + node.name + "' names a section, so it cannot name a module"};
  if (node.kind == NodeKind::scalar) return {node.name, node.name_place, scalar_of(node, "type")};

  const YamlNode* type = find_named(entries_of(node, "{type: calcium}"), "type");
  if (type == nullptr && find_named(node.children, "modules") != nullptr) {
    const auto file = std::make_shared<PipelineFile>(file_of(node, node.name_place));
    return {node.name, node.name_place, {"type", ""}, file->hardware, file};
  }
  if (type == nullptr) {
    const std::string near = closest("type", names_of(node.children));
    throw InputError{node.name_place, node.name + " has no type; " +
                                          (near.empty() ? "give one, such as {type: calcium}"
                                                        : "did you mean 'type' for '" + near + "'?")};
  }
  PipelineFile::Module module{node.name, node.name_place, scalar_of(*type, "type")};
  for (const YamlNode& entry : node.children) {
    if (const ModuleSection* section = find_named(module_sections, entry.name)) {
      for (const YamlNode& item : entries_of(entry, section->example))
        module.parameters.push_back(scalar_of(item, entry.name + '.' + item.name));
    } else if (entry.name == "equations") {
      add_equations(entry, module.parameters);
    } else if (entry.name == "hardware") {
      flatten(entry, entry.name, module.parameters);
    } else if (entry.name == "size" && entry.kind == NodeKind::list) {
      module.parameters.emplace_back("size", joined_items(entry, "size", ", "), entry.name_place, entry.place);
    } else if (holds_matrix(entry.name) && entry.kind == NodeKind::list) {
      module.parameters.emplace_back(entry.name, matrix_text(entry), entry.name_place, entry.place);
    } else if (&entry != type) {
      module.parameters.push_back(scalar_of(entry, entry.name));
    }
  }
  return module;
}

std::vector<PipelineFile::PortPath> ports_of(const YamlNode& node) {
  std::vector<PipelineFile::PortPath> ports;
  for (const YamlNode* item : texts_of(node, "[calcium.ca, cgmp.cgmp]"))
    for (PipelineFile::PortPath& port : split_port_paths(item->text, item->text_place))
      ports.push_back(std::move(port));
  if (ports.empty()) throw InputError{node.place, node.name + " names no port; give one, such as calcium.ca"};
  return ports;
}

void add_connections(const YamlNode& item, std::vector<PipelineFile::Connection>& connections) {
  const std::string_view text = item.text;
  const std::string_view arrow = text.find("->") != std::string_view::npos ? "->" : "\u2192";
  const std::size_t at = text.find(arrow);
  const InputError malformed{item.place, "cannot read the connection '" + item.text +
                                             "'; write one to a line, as in '- light.out -> rhodopsin.light'"};
  if (at == std::string_view::npos || at != text.rfind(arrow)) throw InputError{malformed};
  const auto sources = split_port_paths(text.substr(0, at), item.text_place);
  const auto targets = split_port_paths(text.substr(at + arrow.size()), item.text_place.after(at + arrow.size()));
  if (sources.size() != 1 || targets.empty()) throw InputError{malformed};
  for (const PipelineFile::PortPath& target : targets) connections.push_back({sources[0], target});
}

std::vector<PipelineFile::Export> exports_of(const YamlNode& node, const std::string& example) {
  std::vector<PipelineFile::Export> exports;
  for (const YamlNode& entry : entries_of(node, example)) {
    check_name(entry, "a port");
    exports.push_back({entry.name, ports_of(entry)});
  }
  return exports;
}

void check_version(const Parameter& version) {
  if (version.whole_number(within(1, 1e6)) > pipeline_format_version)
    throw InputError{version.place, "this file is in version " + version.text +
                                        " of the format, and this retinasc reads up to version " +
                                        std::to_string(pipeline_format_version) + "; upgrade retinasc"};
}

void read_section(const YamlNode& node, PipelineFile& file) {
  if (node.name == "title") {
    file.title = scalar_of(node, node.name).text;
  } else if (node.name == "description") {
    file.description = trim(scalar_of(node, node.name).text);
  } else if (node.name == "caveat") {
    file.caveat = trim(scalar_of(node, node.name).text);
  } else if (node.name == "simulation") {
    file.simulation = scalars_of(node, "{duration: 10 s}");
  } else if (node.name == "parameters") {
    file.parameters = scalars_of(node, "{kappa: 30 /s}");
    for (const YamlNode& entry : node.children) check_name(entry, "a parameter");
  } else if (node.name == "modules") {
    for (const YamlNode& entry : entries_of(node, "{calcium: {type: calcium}}"))
      file.modules.push_back(module_of(entry));
  } else if (node.name == "connections") {
    for (const YamlNode* item : texts_of(node, "[light.out -> rhodopsin.light]"))
      add_connections(*item, file.connections);
  } else if (node.name == "inputs") {
    file.inputs = exports_of(node, "{light: rhodopsin.light}");
  } else if (node.name == "outputs") {
    file.outputs = exports_of(node, "{ca: calcium.ca}");
  } else if (node.name == "hardware") {
    flatten(node, node.name, file.hardware);
  } else if (node.name == "record") {
    file.record = ports_of(node);
  } else if (node.name == "plugin" || node.name == "plugins") {
    throw InputError{node.name_place,
                     "a pipeline file never loads native code; if you trust the library, name it with --plugin"};
  } else if (node.name != "version" && node.name != "$schema" && !node.name.starts_with("x-")) {
    throw InputError{node.name_place,
                     "unknown key '" + node.name + "'" +
                         suggestion(node.name, {"version", "title", "description", "caveat", "simulation", "parameters",
                                                "modules", "connections", "inputs", "outputs", "record", "hardware"})};
  }
}

PipelineFile file_of(const YamlNode& root, const Place& place) {
  PipelineFile pipeline{place};
  if (root.kind != NodeKind::map)
    throw InputError{pipeline.place, "this is no pipeline: it needs the keys simulation, modules and connections"};
  // A newer file may well have keys that this release does not know.
  if (const YamlNode* version = find_named(root.children, "version")) check_version(scalar_of(*version, "version"));
  for (const YamlNode& section : root.children) read_section(section, pipeline);
  if (pipeline.modules.empty())
    throw InputError{pipeline.place, "the pipeline has no modules; add some, such as modules: {light: {type: flash}}"};
  std::sort(pipeline.modules.begin(), pipeline.modules.end(),
            [](const auto& a, const auto& b) { return a.name < b.name; });
  return pipeline;
}

}  // namespace

PipelineFile parse_pipeline_file(std::string_view text, const std::string& file) {
  return file_of(parse_yaml(text, file), {file, 1, 1});
}

std::vector<PipelineFile::PortPath> split_port_paths(std::string_view text, const Place& place) {
  std::vector<PipelineFile::PortPath> paths;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    if (const std::string_view path = trim(text.substr(begin, end - begin)); !path.empty())
      paths.push_back({std::string{path}, place.after(path.data() - text.data())});
    begin = end + 1;
  }
  return paths;
}

}  // namespace retinasc
