#include "engine/symbolic/tape.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace retinasc {
namespace {

/// Whether an operation costs far more than a look at its operands.
constexpr bool is_costly(Op op) {
  const OpEntry& entry = entry_of(op);
  return entry.syntax != OpEntry::Syntax::sign && entry.hardware != OpEntry::Hardware::logic;
}

template <std::size_t lanes>
bool is_same_in_all_lanes(const double* x) {
  std::uint64_t differences = 0;
  for (std::size_t lane = 1; lane < lanes; ++lane)
    differences |= std::bit_cast<std::uint64_t>(x[lane]) ^ std::bit_cast<std::uint64_t>(x[0]);
  return differences == 0;
}

template <std::size_t lanes, class Function>
[[gnu::always_inline]] inline void apply_to_lanes(Function function, double* __restrict result, const double* a,
                                                  const double* b, const double* c) {
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < lanes; ++lane) result[lane] = function(a[lane], b[lane], c[lane]);
}

// Each operation jumps straight to the next, which the processor predicts better than a loop round a switch.
template <std::size_t lanes, Op op>
[[gnu::flatten]] void execute(const Tape::Instruction* own, double* values) {
  static constexpr auto function = entry_of(op).in_double;
  const auto& [a, b, c] = own->operands;
  // Cells that share their light would otherwise each work out the same sine.
  if (lanes > 1 && is_costly(op) && is_same_in_all_lanes<lanes>(values + a) &&
      is_same_in_all_lanes<lanes>(values + b) && is_same_in_all_lanes<lanes>(values + c))
    std::fill_n(values + own->result, lanes, function(values[a], values[b], values[c]));
  else
    apply_to_lanes<lanes>([](double x, double y, double z) { return function(x, y, z); }, values + own->result,
                          values + a, values + b, values + c);
  own[1].execute(own + 1, values);
}

/// Two operations in one: a b + c, with the given signs.
template <std::size_t lanes, int product_sign, int term_sign>
void execute_fused(const Tape::Instruction* own, double* values) {
  const auto& [a, b, c] = own->operands;
  apply_to_lanes<lanes>([](double x, double y, double z) { return product_sign * (x * y) + term_sign * z; },
                        values + own->result, values + a, values + b, values + c);
  own[1].execute(own + 1, values);
}

struct Executors {
  using Executor = void (*)(const Tape::Instruction*, double*);

  std::array<Executor, op_count> of_op;
  Executor product_plus_term, term_minus_product, product_minus_term;
};

template <std::size_t lanes, std::size_t... op>
constexpr Executors executors_for(std::index_sequence<op...> /*ops*/) {
  return {{execute<lanes, static_cast<Op>(op)>...},
          execute_fused<lanes, 1, 1>,
          execute_fused<lanes, -1, 1>,
          execute_fused<lanes, 1, -1>};
}

constexpr Executors single_executors = executors_for<1>(std::make_index_sequence<op_count>{});
constexpr Executors lane_executors = executors_for<tape_lanes>(std::make_index_sequence<op_count>{});

/// A build for a processor with FMA may round a fused pair only once, which machine code would not.
#if defined(__FMA__)
constexpr bool may_fuse = false;
#else
constexpr bool may_fuse = true;
#endif

/// An unoptimised build does not turn those calls into jumps, so a chain must fit on the stack.
constexpr std::size_t longest_chain = 500;

/// What it costs to write machine code, in instructions of a tape: for its pages, and for each operation.
constexpr std::int64_t cost_of_pages = 20'000;
constexpr std::int64_t cost_of_operation = 100;

}  // namespace

std::vector<Node> places_in_lanes(std::span<const Node> nodes, std::size_t lanes) {
  std::vector<Node> places;
  places.reserve(nodes.size() * lanes);
  for (const Node node : nodes)
    for (std::size_t lane = 0; lane < lanes; ++lane) places.push_back(static_cast<Node>(node * lanes + lane));
  return places;
}

std::vector<double> copied_to_lanes(std::span<const double> values, std::size_t lanes) {
  std::vector<double> copies(values.size() * lanes);
  for (std::size_t i = 0; i < values.size(); ++i) std::fill_n(&copies[i * lanes], lanes, values[i]);
  return copies;
}

Tape::Tape(const Graph& graph, std::span<const Node> roots, std::size_t lanes) {
  const std::vector<Node> nodes = graph.needed_by(roots);
  const auto place_of = [&nodes](Node node) { return std::ranges::lower_bound(nodes, node) - nodes.begin(); };
  std::vector<int> readers(nodes.size());
  for (const Node root : roots) ++readers[place_of(root)];
  for (std::size_t i = 0; i < nodes.size(); ++i)
    if (const Graph::Term& term = graph[nodes[i]]; !term.used().empty())
      operations_.push_back({term.op, readers[i] > 0, nodes[i], term.operands});
  for (const TapeStep& operation : operations_)
    for (const Node operand : graph[operation.result].used()) ++readers[place_of(operand)];

  // Most of an instruction's cost is its dispatch, so a product that only one sum reads goes into that sum.
  const auto absorb = [&](Instruction& sum, int side, auto fused) {
    const Node product = sum.operands[side];
    if (!may_fuse || graph[product].op != Op::multiply || readers[place_of(product)] != 1) return false;
    readers[place_of(product)] = 0;
    sum = {fused, sum.result, {graph[product].operands[0], graph[product].operands[1], sum.operands[1 - side]}};
    return true;
  };
  const Executors& executors = lanes == 1 ? single_executors : lane_executors;
  std::vector<Instruction> instructions;
  for (const auto& [op, kept, result, operands] : operations_) {
    Instruction next{executors.of_op[static_cast<std::size_t>(op)], result, operands};
    if (op == Op::add && !absorb(next, 1, executors.product_plus_term)) absorb(next, 0, executors.product_plus_term);
    if (op == Op::subtract && !absorb(next, 1, executors.term_minus_product))
      absorb(next, 0, executors.product_minus_term);
    instructions.push_back(next);
  }

  for (Instruction& instruction : instructions) {
    if (readers[place_of(instruction.result)] == 0) continue;
    instruction.result *= static_cast<Node>(lanes);
    for (Node& operand : instruction.operands) operand *= static_cast<Node>(lanes);
    if (chains_.empty() || chains_.back().size() == longest_chain) chains_.emplace_back();
    chains_.back().push_back(instruction);
  }
  for (std::vector<Instruction>& chain : chains_) chain.push_back({[](const Instruction*, double*) {}});

  if (lanes > 1) operations_ = {};
  if (!operations_.empty()) runs_until_compiled_ = cost_of_operation + cost_of_pages / std::ssize(operations_);
}

void Tape::compile() { code_ = MachineCode::of(std::exchange(operations_, {})); }

}  // namespace retinasc
