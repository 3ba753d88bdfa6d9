#pragma once

#include <span>

#include "hardware/rtl/netlist.hpp"

namespace retinasc::rtl {

/// Names the bits of nets in Verilog, and remembers which were read at which level. From that follow the pipeline
/// registers, and the bits that nothing reads.
class Wiring {
 public:
  /// The nets must outlive it.
  explicit Wiring(const std::vector<Net>& nets);

  /// An expression for `bits` as they are at `level`, which is not before that of their nets.
  std::string read(const Bits& bits, int level);
  std::string read(int net, int level);

  /// The declarations of the registers that carry a net to the levels at which it was read.
  std::string registers(int net) const;
  /// The assignments that move all such registers on.
  std::string shifts() const;
  std::vector<std::string> unread_bits() const;

 private:
  std::string name(int net, int delay) const;
  std::string slice(int net, int delay, int low, int count) const;
  /// Takes the longest run that one term can name from the top of `bits`.
  std::string take_term(std::span<const Bit>& bits, int level);

  const std::vector<Net>& nets_;
  std::vector<std::vector<std::vector<bool>>> was_read_;  ///< by net, delay and bit
};

}  // namespace retinasc::rtl
