#pragma once

#include <string>

#include "hardware/rtl/value.hpp"

namespace retinasc::rtl {

/// A wire or register of the module.
struct Net {
  enum class Kind { given, state, logic };  ///< a given net is a port or a counter, which is declared elsewhere

  Kind kind = Kind::logic;
  std::string name;
  int width = 1;
  std::string expression;  ///< Verilog, with {0}, {1} and {2} for the operands
  std::vector<Bits> operands;
  int delay = 0;           ///< a rough estimate for a 7-series FPGA, in 0.1 ns
  std::size_t signal = 0;  ///< of the datapath, which it helps to compute
  int level = 0;           ///< how many pipeline registers lie between the input ports and it
};

/// Integer logic, with each net after its operands. An operation adds no net if its operands' ranges decide it.
/// A condition is a value that is 0 or 1.
class Netlist {
 public:
  std::vector<Net>& nets() { return nets_; }
  const std::vector<Net>& nets() const { return nets_; }

  /// The nets that follow belong to this signal, and are named after it.
  void begin_signal(std::size_t signal, const std::string& name);
  /// A net without a name is given one.
  Value append(Net net, const Range& range);

  Value add(const Value& a, const Value& b);
  Value subtract(const Value& a, const Value& b);
  /// a + b if `adding`, or else a - b, on one carry chain.
  Value add_or_subtract(const Value& a, const Value& adding, const Value& b);
  Value multiply(const Value& a, const Value& b);
  Value select(const Value& condition, const Value& a, const Value& b);
  Value less(const Value& a, const Value& b);
  Value nonzero(const Value& a);
  Value invert(const Value& condition);
  Value both(const Value& first, const Value& second);
  Value differ(const Value& first, const Value& second);

 private:
  Value logic(std::string expression, std::vector<Bits> operands, int width, const Range& range, int delay);
  Value gate(std::string expression, std::vector<Bits> operands);

  std::vector<Net> nets_;
  std::size_t signal_ = 0;
  std::string prefix_;
  int unnamed_ = 0;
};

inline constexpr int gate_delay = 5;
inline constexpr int memory_delay = 25;

}  // namespace retinasc::rtl
