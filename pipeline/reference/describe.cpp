#include "pipeline/reference/describe.hpp"

#include "engine/model/equation_text.hpp"
#include "models/sources/published_range.hpp"
#include "pipeline/file/pipeline_file.hpp"
#include "pipeline/loader/loader.hpp"
#include "pipeline/outputs/overview_of.hpp"
#include "pipeline/outputs/symbol_text.hpp"
#include "pipeline/run/loading.hpp"
#include "support/text/text.hpp"
#include "support/text/text_table.hpp"

namespace retinasc {
namespace {

/// What the manual says of one type.
struct Datasheet {
  std::string name;
  std::string summary;
  std::string source;
  TextTable ports{{"Port", "Direction", "Unit", "Meaning"}};
  TextTable parameters{{"Parameter", "Default", "Unit", "Range", "Meaning"}};
  TextTable states{{"State", "Unit", "Meaning"}};
  std::vector<std::string> equations;  ///< or, for a file, its connections
  std::vector<std::string> notes;      ///< published ranges and caveats, each once

  void add_note(const std::string& note) {
    if (std::ranges::find(notes, note) == notes.end()) notes.push_back(note);
  }
};

void add_notes_of(const ModelData& stage, Datasheet& sheet) {
  for (const PublishedRange& range : stage.published_ranges)
    sheet.add_note("Published for light " + LightRange{stage, range}.text() + '.');
  for (const std::string& caveat : stage.caveats) sheet.add_note("Caveat: " + caveat);
}

/// Those of a file and of all that it uses, at any depth.
void add_notes_of(const Interface& module, const Network& network, Datasheet& sheet) {
  if (!module.written) return add_notes_of(network.stages[module.stage].data(), sheet);
  if (!module.written->caveat.empty()) sheet.add_note("Caveat: " + module.written->caveat);
  for (const Interface& inner : module.modules) add_notes_of(inner, network, sheet);
}

std::vector<std::string> parameter_row(const std::string& name, const Symbol& symbol, const std::optional<Unit>& any) {
  std::string meaning = symbol.meaning;
  for (const Symbol::Keyword& keyword : symbol.keywords) meaning += "; or '" + keyword.name + "': " + keyword.meaning;
  return {name, symbol_value_text(symbol), symbol_unit_text(symbol, any), symbol.range.text(), meaning};
}

Datasheet datasheet_of(const Model& model) {
  const ModelData& data = model.data();
  Datasheet sheet{data.type, data.summary, data.source};
  for (const Symbol& symbol : data.symbols) {
    const std::string unit = symbol_unit_text(symbol, data.any_unit);
    if (symbol.kind == Symbol::Kind::input) sheet.ports.rows.push_back({symbol.name, "in", unit, symbol.meaning});
    if (symbol.is_settable()) sheet.parameters.rows.push_back(parameter_row(symbol.name, symbol, data.any_unit));
    if (symbol.is_state()) sheet.states.rows.push_back({symbol.name, unit, symbol.meaning});
  }
  for (const Definition& output : data.outputs)
    sheet.ports.rows.push_back(
        {output.name, "out", output.value.unit().closed(data.any_unit.value_or("any")).text(), output.meaning});
  sheet.equations = equation_text(model);
  add_notes_of(data, sheet);
  return sheet;
}

Datasheet datasheet_of(const std::string& name, const Pipeline& pipeline) {
  const Network& network = pipeline.data().network;
  const Interface& file = pipeline.data().interface;
  Datasheet sheet{name, pipeline.data().description};
  for (const Interface::Input& input : file.inputs) {
    const PortId port = input.ports[0];
    sheet.ports.rows.push_back({input.name, "in", network.input_unit(port).text(),
                                network.stages[port.stage].data().input(port.port).meaning});
  }
  for (const auto& [output, port] : file.outputs)
    sheet.ports.rows.push_back({output, "out", network.output_unit(port).text(),
                                network.stages[port.stage].data().outputs[port.port].meaning});
  for (const Interface::Setting& setting : file.settings) {
    const Symbol symbol = pipeline.data().symbol_of(setting);
    sheet.parameters.rows.push_back(parameter_row(setting.name, symbol, {}));
  }
  for (const Overview::Wire& wire : overview_of(pipeline).wires)
    sheet.equations.push_back(wire.from_stage + '.' + wire.from_port + " -> " + wire.to_stage + '.' + wire.to_port);
  add_notes_of(file, network, sheet);
  return sheet;
}

Datasheet datasheet_of(const Catalogue::Entry& entry) {
  return entry.build ? datasheet_of(entry.build({})) : datasheet_of(entry.name, load_packaged(entry.name, {}));
}

}  // namespace

std::string list_types(const Catalogue& catalogue) {
  TextTable table;
  for (const Catalogue::Entry& entry : catalogue.entries()) {
    const bool first = &entry == catalogue.entries().data();
    if (!first && entry.group != (&entry - 1)->group) table.rows.push_back({""});
    if (first || entry.group != (&entry - 1)->group) table.rows.push_back({entry.group});
    const std::string summary = datasheet_of(entry).summary;
    table.rows.push_back({"  " + entry.name, summary.substr(0, std::min(summary.find(". "), summary.size() - 1))});
  }
  return table.plain();
}

std::string describe_type(const Catalogue& catalogue, const std::string& type, HardwarePlanner plan_hardware) {
  const Datasheet sheet = names_a_file(type) ? datasheet_of(type, load_file(type, {catalogue, {}, {}, plan_hardware}))
                                             : datasheet_of(find_type(catalogue, type, {}));
  std::string text = sheet.name + (sheet.summary.empty() ? "" : ": " + sheet.summary) + '\n';
  for (const TextTable* table : {&sheet.ports, &sheet.parameters, &sheet.states})
    if (!table->rows.empty()) text += '\n' + table->plain();
  if (!sheet.equations.empty()) text += "\n  " + join(sheet.equations, "\n  ") + '\n';
  if (!sheet.notes.empty()) text += '\n' + join(sheet.notes, "\n") + '\n';
  return sheet.source.empty() ? text : text + "\nSource: " + sheet.source + '\n';
}

std::string stage_reference(const Catalogue& catalogue) {
  std::string text =
      "# Stages\n\n"
      "`retinasc list --markdown` writes this page from the models, and `retinasc describe TYPE` shows one entry.\n"
      "A bare number is in the unit shown. The unit `any` comes from the wiring, and `1` marks a plain number.\n"
      "In the equations, `x <- ...` is an update at each tick of `period`.\n";
  std::string group;
  for (const Catalogue::Entry& entry : catalogue.entries()) {
    if (std::exchange(group, entry.group) != entry.group) text += "\n## " + group + '\n';
    const Datasheet sheet = datasheet_of(entry);
    text += "\n### " + sheet.name + "\n\n" + sheet.summary +
            (sheet.source.empty() ? "" : "\nSource: " + sheet.source + '.');
    for (const std::string& note : sheet.notes) text += "\n\n" + note;
    text += sheet.equations.empty() ? "\n" : "\n\n```text\n" + join(sheet.equations, "\n") + "\n```\n";
    for (const TextTable* table : {&sheet.ports, &sheet.parameters, &sheet.states})
      if (!table->rows.empty()) text += '\n' + table->markdown();
  }
  return text;
}

}  // namespace retinasc
