#include "engine/like_cells/model_structure.hpp"

#include <unordered_map>

#include "engine/symbolic/expr_node.hpp"

namespace retinasc {
namespace {

class StructureWriter {
 public:
  template <class... Parts>
  void add(const Parts&... parts) {
    (add_one(parts), ...);
  }

  std::string bytes;

 private:
  template <class Plain>
  requires std::is_scalar_v<Plain>
  void add_one(Plain value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof(Plain)); }

  template <class Value>
  void add_one(const std::optional<Value>& value) {
    add_one(value.has_value());
    if (value) add_one(*value);
  }

  void add_one(const std::string& text) { bytes.append(text.c_str(), text.size() + 1); }
  void add_one(const Expr& formula) { add_one(*formula.node()); }

  /// A part that several formulas share is written out only the first time.
  void add_one(const ExprNode& node) {
    if (!node.operands.empty()) {
      const auto [known, is_new] = numbers_.try_emplace(&node, static_cast<std::uint32_t>(numbers_.size()));
      if (!is_new) return add(true, known->second);
    }
    add(false, node.op, node.number, node.symbol);
    for (const auto& operand : node.operands) add_one(*operand);
  }

  std::unordered_map<const ExprNode*, std::uint32_t> numbers_;
};

}  // namespace

bool may_differ_between_cells(const ModelData& model, const Symbol& symbol) {
  return symbol.kind == Symbol::Kind::parameter && !symbol.formula && model.role_of(symbol) == ParameterRole::value;
}

std::string structure_of(const ModelData& model, bool values_matter) {
  StructureWriter writer;
  writer.add(model.symbols.size(), model.tick_period, model.hold_period, model.typical_size, model.events.size());
  for (const Symbol& symbol : model.symbols) {
    writer.add(symbol.kind, symbol.name, symbol.formula, symbol.resting, symbol.start, symbol.delay);
    writer.add(static_cast<const void*>(symbol.waveform.get()));
    writer.add(!values_matter && may_differ_between_cells(model, symbol) ? static_cast<double>(symbol.value != 0)
                                                                         : symbol.value);
    if (symbol.kind == Symbol::Kind::input) writer.add(symbol.port, symbol.unit.text());
    if (symbol.is_state()) {
      const Range& range = symbol.range;
      writer.add(symbol.given, symbol.unit.open(), range.low, range.high, range.includes_low, range.includes_high);
    }
  }
  for (const Definition& output : model.outputs) writer.add(output.name, output.value, output.value.unit().text());
  return std::move(writer.bytes);
}

}  // namespace retinasc
