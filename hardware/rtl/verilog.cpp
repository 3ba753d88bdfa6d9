#include "hardware/rtl/verilog.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hardware/rtl/circuit.hpp"
#include "hardware/rtl/syntax.hpp"
#include "hardware/rtl/wiring.hpp"

// The writer's own names have two underscores in a row, which no signal's name has.

namespace retinasc::rtl {
namespace {

std::string_view formula_pattern(Operation operation) {
  switch (operation) {
    case Operation::input: return "input";
    case Operation::state: return "state, {3:g} after reset, then {4}";
    case Operation::constant: return "constant {3:g}";
    case Operation::add: return "{0} + {1}";
    case Operation::subtract: return "{0} - {1}";
    case Operation::multiply: return "{0} * {1}";
    case Operation::divide: return "{0} / {1}";
    case Operation::sqrt: return "sqrt({0})";
    case Operation::negate: return "-{0}";
    case Operation::abs: return "abs({0})";
    case Operation::min: return "min({0}, {1})";
    case Operation::max: return "max({0}, {1})";
    case Operation::less: return "{0} < {1}";
    case Operation::select: return "{0} ? {1} : {2}";
    case Operation::floor: return "floor({0})";
    case Operation::lookup: return "table[{0}]";
    default: return "{0}";
  }
}

std::string signal_comment(const Datapath& datapath, const Datapath::Signal& signal) {
  const auto name = [&](std::size_t index) { return datapath.signals[index].name; };
  const Format& format = signal.format;
  return fmt::format(
      "  // {}: {}", format.text(),
      fmt::format(fmt::runtime(formula_pattern(signal.operation)), name(signal.operands[0]), name(signal.operands[1]),
                  name(signal.operands[2]), format.value(format.nearest(signal.value)), name(signal.next)));
}

std::string table_function(const Datapath::Signal& signal, int index_width) {
  const Format& format = signal.format;
  const Word last = std::min<Word>(std::ssize(signal.table), Word{1} << index_width) - 1;
  std::string text = fmt::format("  function {}{}__table(input {}table__index);\n    case (table__index)\n",
                                 bit_range(format.bits), signal.name, bit_range(index_width));
  for (Word i = 0; i <= last; ++i)
    text += fmt::format("      {}: {}__table = {};\n", i < last ? literal(i, index_width) : "default", signal.name,
                        literal(format.nearest(signal.table[i]), format.bits));
  return text + "    endcase\n  endfunction\n";
}

std::string clocked(std::string_view comment, std::string_view condition, const std::string& statements) {
  if (statements.empty()) return "";
  return fmt::format("\n  // {}\n  always @(posedge clk)\n    if ({}) begin\n{}    end\n", comment, condition,
                     statements);
}

class ModuleWriter {
 public:
  ModuleWriter(const Datapath& datapath, int cells)
      : datapath_{datapath}, cells_{cells}, circuit_{build_circuit(datapath)}, signal_nets_{next_net()} {
    if (shared()) {
      place_registers(datapath, circuit_, cells);
      cell_ = append({.kind = Net::Kind::given, .name = "flow__cell", .width = cell_number_width(cells)});
      first_round_ = append({.kind = Net::Kind::given, .name = "flow__first_round"});
    }
    for (const Net& net : nets()) last_level_ = std::max(last_level_, net.level);
    gather_overflows();
  }

  int latency() const { return last_level_ + 1; }

  std::string text(const std::string& title) const {
    // All reading comes first, since it decides which registers are declared.
    Wiring wiring{nets()};
    std::vector<std::string> declarations;
    while (std::ssize(declarations) < next_net())
      declarations.push_back(declaration(static_cast<int>(declarations.size()), wiring));
    const std::string updates = (shared() ? memories(wiring) : state_registers(wiring)) + output_registers(wiring);

    std::string text = heading(title) + "`default_nettype none\n\n" + ports() + handshake();
    for (int net = 0; net < next_net(); ++net) text += introduction(net) + declarations[net] + wiring.registers(net);
    text += clocked("Pipeline registers: NAME__atK is NAME, K clocks after its sample went in.", "flow__advance",
                    wiring.shifts());
    return text + updates + unused(wiring) + "endmodule\n\n`default_nettype wire\n";
  }

 private:
  bool shared() const { return cells_ > 1; }
  const std::vector<Net>& nets() const { return circuit_.netlist.nets(); }
  int next_net() const { return static_cast<int>(nets().size()); }
  static std::string valid_at(int level) { return level == 0 ? "in_valid" : fmt::format("flow__valid[{}]", level); }

  int append(Net net) {
    circuit_.netlist.nets().push_back(std::move(net));
    return next_net() - 1;
  }

  /// Level by level, so that only one bit travels down the pipeline.
  void gather_overflows() {
    std::map<int, Bits> by_level;
    for (const Bit& bit : circuit_.overflows) by_level[bit.is_constant() ? 0 : nets()[bit.net].level].push_back(bit);
    for (auto& [level, bits] : by_level) {
      if (!overflow_.is_constant()) bits.push_back(overflow_);
      const std::string name = fmt::format("flow__overflow{}", level);
      overflow_ = {append({.name = name, .expression = "|{0}", .operands = {bits}, .level = level}), 0};
    }
  }

  std::string heading(const std::string& title) const {
    std::string text = fmt::format(
        "// Written by retinasc for {}\n//\n"
        "// One sample is a time step of {:g} s. It moves on a rising edge at which valid and ready are both high,\n"
        "// and its result comes {} later. rst is synchronous. out_overflow marks a sample that saturated.\n",
        comment_text(title), datapath_.step, shared() ? fmt::format("{} clocks", latency()) : "1 clock");
    if (shared())
      text += fmt::format("// Samples belong to cells 0 to {} in turn; out_cell tells which.\n", cells_ - 1);
    text += "// s18.12 is two's complement with 18 bits, 12 of them after the point; u18.12 is unsigned.\n//\n";
    for (const auto* side : {&datapath_.inputs, &datapath_.outputs})
      for (const Datapath::Port& port : *side)
        text += fmt::format("//   {:<28} {:<8} {}\n", port.identifier, datapath_.signals[port.signal].format.text(),
                            comment_text(port.name + (port.unit.empty() ? "" : " [" + port.unit + "]")));
    return text + '\n';
  }

  std::string ports() const {
    const auto declare = [&](std::string_view kind, const std::vector<Datapath::Port>& side) {
      std::string text;
      for (const Datapath::Port& port : side)
        text +=
            fmt::format("  {} {}{},\n", kind, declared_type(datapath_.signals[port.signal].format), port.identifier);
      return text;
    };
    return fmt::format(
        "module retinasc_top (\n  input wire clk,\n  input wire rst,\n  input wire in_valid,\n  output wire in_ready,\n"
        "{}  output reg out_valid,\n  input wire out_ready,\n{}{}  output reg out_overflow\n);\n",
        declare("input wire", datapath_.inputs), declare("output reg", datapath_.outputs),
        shared() ? fmt::format("  output reg {}out_cell,\n", bit_range(nets()[cell_].width)) : "");
  }

  std::string handshake() const {
    std::string text =
        "  // Everything waits while a result is not taken.\n"
        "  wire flow__advance = !out_valid || out_ready;\n"
        "  assign in_ready = flow__advance && !rst;\n";
    if (!shared())
      return text +
             "  always @(posedge clk)\n    if (rst) out_valid <= 1'b0;\n"
             "    else if (flow__advance) out_valid <= in_valid;\n";
    const int width = nets()[cell_].width;
    return text + fmt::format(R"(  reg [{0}:1] flow__valid;
  always @(posedge clk)
    if (rst) {{out_valid, flow__valid}} <= 0;
    else if (flow__advance) {{out_valid, flow__valid}} <= {{flow__valid, in_valid}};

  // The cell whose turn it is. In the first round states take their reset values, so no memory needs clearing.
  reg {1}flow__cell;
  reg flow__first_round;
  always @(posedge clk)
    if (rst || (in_valid && flow__advance && flow__cell == {2})) begin
      flow__cell <= 0;
      flow__first_round <= rst;
    end else if (in_valid && flow__advance) flow__cell <= flow__cell + {3};
)",
                              last_level_, bit_range(width), literal(cells_ - 1, width), literal(1, width));
  }

  /// What goes before the first net of a signal: its stage if that is new, and its table.
  std::string introduction(int net) const {
    if (net >= signal_nets_) return net == signal_nets_ ? "\n  // ---- What travels with each sample\n" : "";
    const std::size_t index = nets()[net].signal;
    if (net > 0 && nets()[net - 1].signal == index) return "";
    const Datapath::Signal& signal = datapath_.signals[index];
    std::string text;
    if (index == 0 || datapath_.signals[index - 1].stage != signal.stage)
      text = fmt::format("\n  // ---- Stage {}\n", comment_text(signal.stage));
    if (signal.operation == Operation::lookup)
      text += table_function(signal, datapath_.signals[signal.operands[0]].format.bits);
    return text;
  }

  std::string declaration(int index, Wiring& wiring) const {
    const Net& net = nets()[index];
    if (net.kind == Net::Kind::given) return "";
    std::array<std::string, 3> operands;
    for (std::size_t i = 0; i < net.operands.size(); ++i) operands[i] = wiring.read(net.operands[i], net.level);
    const std::string expression = fmt::format(fmt::runtime(net.expression), operands[0], operands[1], operands[2]);
    if (circuit_.wires[net.signal] != index)
      return fmt::format("  wire {}{} = {};\n", bit_range(net.width), net.name, expression);
    const Datapath::Signal& signal = datapath_.signals[net.signal];
    const std::string named = declared_type(signal.format) + net.name;
    return (net.kind == Net::Kind::state ? "  reg " + named : "  wire " + named + " = " + expression) + ';' +
           signal_comment(datapath_, signal) + '\n';
  }

  std::string reset_word(const Net& state) const {
    const Datapath::Signal& signal = datapath_.signals[state.signal];
    return literal(signal.format.nearest(signal.value), state.width);
  }

  std::string next_word(const Net& state, int level, Wiring& wiring) const {
    return wiring.read(circuit_.wires[datapath_.signals[state.signal].next], level);
  }

  std::string state_registers(Wiring& wiring) const {
    std::string statements;
    for (const Net& net : nets())
      if (net.kind == Net::Kind::state)
        statements += fmt::format("      {} <= rst ? {} : {};\n", net.name, reset_word(net), next_word(net, 0, wiring));
    return clocked("States", "rst || (in_valid && flow__advance)", statements);
  }

  std::string memories(Wiring& wiring) const {
    std::string arrays;
    std::string statements;
    for (const Net& net : nets()) {
      if (net.kind != Net::Kind::state) continue;
      const int written = write_level(datapath_, circuit_, net.signal);
      arrays +=
          fmt::format("  (* no_rw_check *) reg {}{}__memory [0:{}];\n", bit_range(net.width), net.name, cells_ - 1);
      statements +=
          fmt::format("      {0} <= {1} ? {2} : {0}__memory[{3}];\n      if ({4}) {0}__memory[{5}] <= {6};\n", net.name,
                      wiring.read(first_round_, net.level - 1), reset_word(net), wiring.read(cell_, net.level - 1),
                      valid_at(written), wiring.read(cell_, written), next_word(net, written, wiring));
    }
    if (arrays.empty()) return "";
    return "\n  // The states of all cells\n" + arrays +
           clocked("A cell is written back before its next turn, so no read that counts meets a write.",
                   "flow__advance", statements);
  }

  std::string output_registers(Wiring& wiring) const {
    std::string statements;
    for (const Datapath::Port& port : datapath_.outputs)
      statements +=
          fmt::format("      {} <= {};\n", port.identifier, wiring.read(circuit_.wires[port.signal], last_level_));
    if (shared()) statements += fmt::format("      out_cell <= {};\n", wiring.read(cell_, last_level_));
    statements += fmt::format("      out_overflow <= {};\n", wiring.read(Bits{overflow_}, last_level_));
    return clocked("Outputs", "flow__advance && " + valid_at(last_level_), statements);
  }

  static std::string unused(const Wiring& wiring) {
    std::vector<std::string> slices = wiring.unread_bits();
    if (slices.empty()) return "";
    slices.insert(slices.begin(), "1'b0");
    return "\n  // Bits that rounding drops, or whose values are known. Synthesis removes this wire, but Icarus\n"
           "  // would spend time on it.\n"
           "`ifndef __ICARUS__\n  wire flow__unused = &" +
           concatenation(slices) + ";\n`endif\n";
  }

  const Datapath& datapath_;
  int cells_;
  Circuit circuit_;
  int signal_nets_;  ///< those that follow are the writer's own
  int last_level_ = 0;
  int cell_ = 0;
  int first_round_ = 0;
  Bit overflow_;
};

}  // namespace
}  // namespace retinasc::rtl

namespace retinasc {

VerilogDesign write_verilog(const Datapath& datapath, int cells, const std::string& title) {
  const rtl::ModuleWriter writer{datapath, cells};
  return {writer.text(title), writer.latency()};
}

}  // namespace retinasc
