#pragma once

#include <array>
#include <memory>
#include <span>

#include "engine/symbolic/op.hpp"

namespace retinasc {

/// One operation on an array that has a value for each node.
struct TapeStep {
  Op op = Op::constant;
  bool kept = false;  ///< Its result is read afterwards, so it must reach the array.
  Node result = 0;
  std::array<Node, 3> operands{};
};

/// Operations as instructions of this processor, written with no compiler in a few microseconds for each hundred.
///
/// Each operation is the one IEEE instruction, or a call of the very function, that a Tape would use. So the results
/// have the same bits, and nothing depends on whether or when a tape was compiled.
class MachineCode {
 public:
  /// Null unless the processor is an x86-64 with AVX, and the system lets a program write code. Also null if
  /// RETINASC_CXX is `none`, or if so much code exists already that more would only crowd the processor's caches.
  static std::unique_ptr<MachineCode> of(std::span<const TapeStep> operations);

  MachineCode(const MachineCode&) = delete;
  MachineCode& operator=(const MachineCode&) = delete;
  ~MachineCode();

  // Clang's sanitizer would look for a signature in front of the code.
#if defined(__clang__)
  [[clang::no_sanitize("function")]]
#endif
  void
  run(double* values) const {
    reinterpret_cast<void (*)(double*)>(pages_)(values);
  }

 private:
  MachineCode(void* pages, std::size_t bytes);

  void* pages_;
  std::size_t bytes_;
};

}  // namespace retinasc
