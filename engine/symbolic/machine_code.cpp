#include "engine/symbolic/machine_code.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace retinasc {
namespace {

/// Encodes the few instructions that are needed (Intel's Software Developer's Manual, volume 2). The register rbx
/// points to the values.
class X86Encoder {
 public:
  /// The opcodes of AVX's instructions on one double.
  enum class Opcode : std::uint8_t {
    load = 0x10,
    store = 0x11,
    sqrt = 0x51,
    add = 0x58,
    multiply = 0x59,
    subtract = 0x5c,
    min = 0x5d,
    divide = 0x5e,
    max = 0x5f,
  };

  /// So that a node's offset in bytes fits 31 bits.
  static constexpr Node most_nodes = 1 << 28;

  void begin_function() { put({0xf3, 0x0f, 0x1e, 0xfa, 0x53, 0x48, 0x89, 0xfb}); }  // endbr64; push rbx; mov rbx, rdi
  void end_function() { put({0x5b, 0xc3}); }                                        // pop rbx; ret

  void on_registers(Opcode opcode, int result, int first, int second) {
    put_prefix(result, first, second, scalar_double);
    put({static_cast<int>(opcode), 0xc0 | (result & 7) << 3 | (second & 7)});
  }

  void on_memory(Opcode opcode, int result, int first, Node second) {
    put_prefix(result, first, 0, scalar_double);
    put({static_cast<int>(opcode), 0x83 | (result & 7) << 3});
    put_number(static_cast<std::uint32_t>(second * sizeof(double)));
  }

  void load(int target, Node node) { on_memory(Opcode::load, target, 0, node); }
  void store(Node node, int source) { on_memory(Opcode::store, source, 0, node); }

  /// The two registers must differ.
  void negate(int result, int operand) {
    set_rax(std::uint64_t{1} << 63);
    put({0xc4, result < 8 ? 0xe1 : 0x61, 0xf9, 0x6e, 0xc0 | (result & 7) << 3});  // vmovq result, rax
    put_prefix(result, result, operand, packed_double);
    put({0x57, 0xc0 | (result & 7) << 3 | (operand & 7)});  // vxorpd
  }

  void call(double (*function)(double, double, double)) {
    set_rax(reinterpret_cast<std::uintptr_t>(function));
    put({0xff, 0xd0});
  }

  std::vector<std::uint8_t> bytes;

 private:
  static constexpr int packed_double = 1;
  static constexpr int scalar_double = 3;

  /// The VEX prefix, which holds `first`, and the high bits of the other two registers, all inverted.
  void put_prefix(int result, int first, int second, int kind) {
    const int high_result = result < 8 ? 0x80 : 0;
    const int last = (15 - first) << 3 | kind;
    second < 8 ? put({0xc5, high_result | last}) : put({0xc4, high_result | 0x41, last});
  }

  void set_rax(std::uint64_t number) {
    put({0x48, 0xb8});
    put_number(number);
  }

  void put(std::initializer_list<int> some) {
    for (const int byte : some) bytes.push_back(static_cast<std::uint8_t>(byte));
  }

  template <class Number>
  void put_number(Number number) {
    for (std::size_t i = 0; i < sizeof number; ++i) bytes.push_back(static_cast<std::uint8_t>(number >> 8 * i));
  }
};

/// Keeps values in registers. When all are taken, the value that is needed last goes to its own place in the array.
class X86Writer {
 public:
  std::vector<std::uint8_t> function(std::span<const TapeStep> operations) {
    const std::vector<NextUses> uses = next_uses(operations);
    code_.begin_function();
    for (std::size_t i = 0; i < operations.size(); ++i) write(operations[i], uses[i]);
    code_.end_function();
    return std::move(code_.bytes);
  }

 private:
  using Opcode = X86Encoder::Opcode;
  /// The places of the operations that next read the three operands, and then the result.
  using NextUses = std::array<std::size_t, 4>;
  static constexpr std::size_t no_use = SIZE_MAX;

  struct Register {
    Node node = 0;
    std::size_t next_use = no_use;  ///< With none, the register is free.
    bool unsaved = false;
  };

  static std::vector<NextUses> next_uses(std::span<const TapeStep> operations) {
    std::vector<NextUses> uses(operations.size());
    std::unordered_map<Node, std::size_t> next;
    const auto next_of = [&next](Node node) -> std::size_t& { return next.try_emplace(node, no_use).first->second; };
    for (std::size_t i = operations.size(); i-- > 0;) {
      const TapeStep& operation = operations[i];
      const int arity = entry_of(operation.op).arity;
      uses[i][3] = next_of(operation.result);
      for (int k = 0; k < arity; ++k) uses[i][k] = next_of(operation.operands[k]);
      for (int k = 0; k < arity; ++k) next_of(operation.operands[k]) = i;
    }
    return uses;
  }

  static std::optional<Opcode> opcode_of(Op op) {
    switch (op) {
      case Op::add: return Opcode::add;
      case Op::subtract: return Opcode::subtract;
      case Op::multiply: return Opcode::multiply;
      case Op::divide: return Opcode::divide;
      case Op::min: return Opcode::min;
      case Op::max: return Opcode::max;
      default: return std::nullopt;
    }
  }

  void write(const TapeStep& operation, const NextUses& uses) {
    int result = 0;
    if (const std::optional<Opcode> opcode = opcode_of(operation.op))
      result = write_binary(*opcode, operation, uses);
    else if (operation.op == Op::negate || operation.op == Op::sqrt)
      result = write_unary(operation, uses);
    else
      write_call(operation);
    if (operation.kept) code_.store(operation.result, result);
    registers_[result] = {operation.result, uses[3], !operation.kept};
  }

  int write_binary(Opcode opcode, const TapeStep& operation, const NextUses& uses) {
    // Where the comparison fails, min and max give their first operand, and the processor's give their second.
    const bool commutes = opcode == Opcode::add || opcode == Opcode::multiply;
    const bool swaps = opcode == Opcode::min || opcode == Opcode::max || (commutes && !find(operation.operands[0]));
    const std::size_t a = swaps ? 1 : 0;
    const std::size_t b = 1 - a;
    const int first = fetch(operation.operands[a]);
    const std::optional<int> second = find(operation.operands[b]);
    registers_[first].next_use = uses[a];
    if (second) registers_[*second].next_use = uses[b];
    const int result = vacate();
    second ? code_.on_registers(opcode, result, first, *second)
           : code_.on_memory(opcode, result, first, operation.operands[b]);
    return result;
  }

  int write_unary(const TapeStep& operation, const NextUses& uses) {
    const int operand = fetch(operation.operands[0]);
    const int result = vacate();
    registers_[operand].next_use = uses[0];
    operation.op == Op::negate ? code_.negate(result, operand)
                               : code_.on_registers(Opcode::sqrt, result, operand, operand);
    return result;
  }

  /// A call keeps no register. Its arguments go in the first three, and its result comes in the first.
  void write_call(const TapeStep& operation) {
    for (std::size_t i = 0; i < registers_.size(); ++i) save_and_free(static_cast<int>(i));
    for (int k = 0; k < entry_of(operation.op).arity; ++k) code_.load(k, operation.operands[k]);
    code_.call(entry_of(operation.op).in_double);
  }

  std::optional<int> find(Node node) const {
    for (std::size_t i = 0; i < registers_.size(); ++i)
      if (registers_[i].node == node && registers_[i].next_use != no_use) return static_cast<int>(i);
    return std::nullopt;
  }

  /// For an operand of the present operation, which is thus the last that `vacate` would choose.
  int fetch(Node node) {
    if (const std::optional<int> found = find(node)) return *found;
    const int place = vacate();
    code_.load(place, node);
    registers_[place] = {node, 0};
    return place;
  }

  int vacate() {
    const auto place =
        static_cast<int>(std::ranges::max_element(registers_, {}, &Register::next_use) - registers_.begin());
    save_and_free(place);
    return place;
  }

  void save_and_free(int place) {
    const Register held = std::exchange(registers_[place], {});
    if (held.unsaved && held.next_use != no_use) code_.store(held.node, place);
  }

  X86Encoder code_;
  std::array<Register, 16> registers_;
};

/// Each piece of code has pages of its own, and the processor keeps track of only so many.
constexpr int most_pieces_of_code = 512;
std::atomic<int> pieces_of_code = 0;

bool may_write_code() {
#if defined(__x86_64__)
  const char* compiler = std::getenv("RETINASC_CXX");
  return __builtin_cpu_supports("avx") && (compiler == nullptr || std::string_view{compiler} != "none") &&
         pieces_of_code < most_pieces_of_code;
#else
  return false;
#endif
}

}  // namespace

std::unique_ptr<MachineCode> MachineCode::of(std::span<const TapeStep> operations) {
  // A result comes after its operands, so the last is the largest node.
  if (operations.empty() || operations.back().result >= X86Encoder::most_nodes || !may_write_code()) return nullptr;
  const std::vector<std::uint8_t> bytes = X86Writer{}.function(operations);
  void* pages = mmap(nullptr, bytes.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) return nullptr;
  std::unique_ptr<MachineCode> code{new MachineCode{pages, bytes.size()}};
  std::memcpy(pages, bytes.data(), bytes.size());
  return mprotect(pages, bytes.size(), PROT_READ | PROT_EXEC) == 0 ? std::move(code) : nullptr;
}

MachineCode::MachineCode(void* pages, std::size_t bytes) : pages_{pages}, bytes_{bytes} { ++pieces_of_code; }

MachineCode::~MachineCode() {
  munmap(pages_, bytes_);
  --pieces_of_code;
}

}  // namespace retinasc
