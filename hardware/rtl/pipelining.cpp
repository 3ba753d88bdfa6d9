#include <algorithm>
#include <limits>

#include "hardware/rtl/circuit.hpp"

// Each net gets a starting time, and its level is the clock period in which that falls. No net spans two periods.

namespace retinasc::rtl {
namespace {

constexpr int shortest_period = 70;  // 0.1 ns

int delay_within(const Net& net, int period) { return std::min(net.delay, period - 1); }

std::vector<int> operand_nets(const Net& net) {
  std::vector<int> result;
  for (const Bits& operand : net.operands)
    for (const Bit& bit : operand)
      if (!bit.is_constant() && (result.empty() || result.back() != bit.net)) result.push_back(bit.net);
  return result;
}

std::vector<int> earliest_starts(const std::vector<Net>& nets, int period) {
  std::vector<int> starts;
  for (const Net& net : nets) {
    int start = net.kind == Net::Kind::given ? 0 : period;
    for (const int operand : operand_nets(net))
      start = std::max(start, starts[operand] + delay_within(nets[operand], period));
    const int last_period = (start + delay_within(net, period)) / period;
    starts.push_back(std::max(start, last_period * period));
  }
  return starts;
}

/// Each net is put off until something needs it. A state then waits in its memory, not in a chain of registers, and
/// its loop spans fewer levels.
void assign_levels(std::vector<Net>& nets, int period) {
  constexpr int never = std::numeric_limits<int>::max();
  std::vector<int> starts = earliest_starts(nets, period);
  std::vector<int> needed(nets.size(), never);
  for (std::size_t i = nets.size(); i-- > 0;) {
    if (needed[i] != never && nets[i].kind != Net::Kind::given) {
      const int delay = delay_within(nets[i], period);
      const int into_period = needed[i] % period;
      starts[i] = needed[i] - delay - (into_period < delay ? into_period + 1 : 0);
    }
    nets[i].level = starts[i] / period;
    for (const int operand : operand_nets(nets[i])) needed[operand] = std::min(needed[operand], starts[i]);
  }
}

/// The clocks from reading a state until its next value can be read, for the slowest state.
int longest_loop(const Datapath& datapath, const Circuit& circuit) {
  int longest = 0;
  for (const Net& net : circuit.netlist.nets())
    if (net.kind == Net::Kind::state)
      longest = std::max(longest, write_level(datapath, circuit, net.signal) - net.level + 2);
  return longest;
}

}  // namespace

int write_level(const Datapath& datapath, const Circuit& circuit, std::size_t state) {
  const std::vector<Net>& nets = circuit.netlist.nets();
  return std::max(nets[circuit.wires[state]].level, nets[circuit.wires[datapath.signals[state].next]].level);
}

void place_registers(const Datapath& datapath, Circuit& circuit, int cells) {
  for (int period = shortest_period;; period += period / 8) {
    assign_levels(circuit.netlist.nets(), period);
    if (longest_loop(datapath, circuit) <= cells) return;
  }
}

}  // namespace retinasc::rtl
