#include "engine/codegen/lane_code.hpp"

#include <fmt/format.h>

#include "engine/codegen/vector_library.hpp"
#include "engine/symbolic/ziggurat.hpp"
#include "support/embedded.hpp"

namespace retinasc {

std::size_t vector_bytes() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f")) return 64;
  if (__builtin_cpu_supports("avx")) return 32;
#endif
  return 16;
}

std::string LaneCode::prelude() const {
  std::set<Op> used;
  for (Node node = 0; node < graph_.size(); ++node)
    if (program_.varies(node)) used.insert(graph_[node].op);
  const bool draws = used.contains(Op::uniform);
  if (draws) used.insert({op_named("exp"), Op::log});

  std::string text = fmt::format(
      "#define SINGLE {}\n#define BYTES {}\ntypedef {} Real;\nconstexpr int vectors = {};\n{}", single_ ? 1 : 0, bytes_,
      single_ ? "float" : "double", vectors_, embedded_files().at("engine/codegen/kernel_prelude.inc"));
  for (const Op op : used) text += vector_function_declaration(op, bytes_);
  if (draws) text += embedded_files().at("engine/codegen/kernel_draws.inc");
  return text;
}

std::string LaneCode::members() const {
  std::string text = fmt::format("const Numbers numbers;\nSize cell = 0;\ndouble u[{}];\n",
                                 std::max<std::size_t>(program_.uniforms().size(), 1));
  for (const auto& [node, number] : numbers_)
    for (int vector = 0; vector < vectors_ && graph_[node].op == Op::variable; ++vector)
      text += fmt::format("V v{}_{}{{}};\n", number, vector);
  return text;
}

/// Numbered in order of use, since the graph's own numbers shift with the constants that it has folded.
std::size_t LaneCode::number(Node node) { return numbers_.try_emplace(node, numbers_.size()).first->second; }

std::size_t LaneCode::constant(Node node) {
  const auto [found, is_new] = constant_places_.try_emplace(node, constants_.size());
  if (is_new) constants_.push_back(graph_[node].number);
  return found->second;
}

std::string LaneCode::scalar(Node node) {
  if (graph_.is_constant(node)) return fmt::format("numbers.constants[{}]", constant(node));
  return graph_[node].op == Op::variable ? fmt::format("u[{}]", program_.slot_of(node))
                                         : fmt::format("s{}", number(node));
}

std::string LaneCode::name(Node node, int vector) {
  if (graph_.is_constant(node)) return fmt::format("splat(numbers.k[{}])", constant(node));
  return program_.varies(node) ? fmt::format("v{}_{}", number(node), vector) : "splat(" + scalar(node) + ')';
}

std::string LaneCode::value(Node node, std::string_view code, std::optional<int> vector) {
  std::vector<std::string> operands;
  for (const Node operand : graph_[node].used()) operands.push_back(vector ? name(operand, *vector) : scalar(operand));
  operands.resize(3);
  return fmt::format(fmt::runtime(code), operands[0], operands[1], operands[2]);
}

/// All the vectors of a node, for kernel_draws.inc.
std::string LaneCode::tile(Node node) {
  std::string text = "draws::Tile{{";
  for (int vector = 0; vector < vectors_; ++vector) text += name(node, vector) + ", ";
  return text + "}}";
}

/// The statements that draw for all the vectors at once.
std::string LaneCode::drawn(Node node, const LaneProgram::Draw& draw) {
  if (single_) program_.check_in_single(draw);
  const OpEntry& entry = entry_of(graph_[node].op);
  std::vector<std::string> x;
  for (const Node whole : {draw.key, draw.tick}) x.push_back(program_.varies(whole) ? tile(whole) : scalar(whole));
  std::string text =
      fmt::format("const draws::Tile d{} = draws::{}(numbers.samplers, draws::uniforms<{}>({}, {}, cell)", number(node),
                  entry.name, draw.own_stream, x[0], x[1]);
  for (int i = 0; graph_[node].op != Op::uniform && i + 1 < entry.arity; ++i)
    text += ", " + tile(graph_[node].operands[i]);
  text += ");\n";
  for (int vector = 0; vector < vectors_; ++vector)
    text += fmt::format("const V {} = d{}.vector[{}];\n", name(node, vector), number(node), vector);
  return text;
}

/// The divider takes as long over a vector of doubles as the other units take over many operations, and works beside
/// them. So it gets the divisions that it can finish in their time, and these are the rest.
std::set<Node> LaneCode::quick_quotients(const std::vector<Node>& nodes) const {
  constexpr int division_time = 24;  // These count plain operations.
  constexpr int newton_time = 10;
  std::set<Node> quick;
  int wait = 0;  // until the divider is free
  for (const Node node : nodes) {
    if (single_ || !program_.varies(node)) continue;
    const Op op = graph_[node].op;
    if (op == Op::divide && wait <= 0) {
      wait = division_time;
      continue;
    }
    if (op == Op::divide) quick.insert(node);
    wait -= op == Op::divide || op == Op::sqrt ? newton_time : 1;
  }
  return quick;
}

std::string LaneCode::block(const LaneBlock& block) {
  const std::vector<Node> nodes = program_.instructions(block);
  const std::set<Node> quick = quick_quotients(nodes);
  std::string text;
  for (const Node node : nodes) {
    number(node);
    if (!program_.varies(node))
      text += fmt::format("const double {} = {};\n", scalar(node),
                          value(node, entry_of(graph_[node].op).code, std::nullopt));
    else if (const auto draw = program_.draw(node))
      text += drawn(node, *draw);
    else
      for (int vector = 0; vector < vectors_; ++vector)
        text += fmt::format(
            "const V {} = {};\n", name(node, vector),
            value(node, quick.contains(node) ? "quick_quotient({0}, {1})" : entry_of(graph_[node].op).code, vector));
  }
  for (std::size_t i = 0; i < block.size(); ++i)
    for (int vector = 0; vector < vectors_; ++vector)
      text += fmt::format("const V new{}_{} = {};\n", i, vector, name(block[i].value, vector));
  for (std::size_t i = 0; i < block.size(); ++i)
    for (int vector = 0; vector < vectors_; ++vector)
      text += fmt::format("{} = new{}_{};\n", name(block[i].variable, vector), i, vector);
  return text;
}

LaneNumbers::Pointers LaneNumbers::pointers() const {
  static const Samplers samplers{random::normal, random::poisson, random::binomial, random::ziggurat_widths()};
  return {constants_.data(), single_ ? static_cast<const void*>(narrow_.data()) : constants_.data(), &samplers};
}

}  // namespace retinasc
