#include "engine/codegen/lane_code.hpp"

#include <fmt/format.h>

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
  return fmt::format("#define SINGLE {}\n#define BYTES {}\ntypedef {} Real;\nconstexpr int vectors = {};\n{}",
                     single_ ? 1 : 0, vector_bytes(), single_ ? "float" : "double", vectors_,
                     embedded_files().at("engine/codegen/kernel_prelude.inc"));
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

std::string LaneCode::value(Node node, std::optional<int> vector) {
  if (const auto draw = program_.draw(node)) {
    const std::vector<std::string> x{scalar(draw->key), scalar(draw->tick), name(draw->first, *vector),
                                     name(draw->second, *vector)};
    return fmt::format("draw(numbers, {}, {}, {}, cell + {} * width, {}, {}, {})", static_cast<int>(graph_[node].op),
                       x[0], x[1], *vector, draw->own_stream, x[2], x[3]);
  }
  std::vector<std::string> operands;
  for (const Node operand : graph_[node].used()) operands.push_back(vector ? name(operand, *vector) : scalar(operand));
  operands.resize(3);
  return fmt::format(fmt::runtime(entry_of(graph_[node].op).code), operands[0], operands[1], operands[2]);
}

std::string LaneCode::block(const LaneBlock& block) {
  std::string text;
  for (const Node node : program_.instructions(block)) {
    number(node);
    if (!program_.varies(node)) text += fmt::format("const double {} = {};\n", scalar(node), value(node, std::nullopt));
    for (int vector = 0; vector < vectors_; ++vector)
      if (program_.varies(node)) text += fmt::format("const V {} = {};\n", name(node, vector), value(node, vector));
  }
  for (std::size_t i = 0; i < block.size(); ++i)
    for (int vector = 0; vector < vectors_; ++vector)
      text += fmt::format("const V new{}_{} = {};\n", i, vector, name(block[i].value, vector));
  for (std::size_t i = 0; i < block.size(); ++i)
    for (int vector = 0; vector < vectors_; ++vector)
      text += fmt::format("{} = new{}_{};\n", name(block[i].variable, vector), i, vector);
  return text;
}

}  // namespace retinasc
