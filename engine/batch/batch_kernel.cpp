#include "engine/batch/batch_kernel.hpp"

#include <fmt/format.h>

#include "engine/codegen/lane_code.hpp"
#include "engine/codegen/lane_interpreter.hpp"
#include "engine/codegen/native_code.hpp"

namespace retinasc {
namespace {

class InterpretedBatchKernel final : public BatchKernel {
 public:
  explicit InterpretedBatchKernel(const BatchProgram& program) : interpreter_{program.lanes} {
    for (const LaneBlock& block : program.blocks) routines_.emplace_back(program.lanes, block);
  }

  std::size_t lanes() const override { return interpreter_[Graph::zero].size(); }
  double* values(Node variable) override { return interpreter_[variable].data(); }
  void run(std::size_t block) override { interpreter_.run(routines_[block]); }

 private:
  LaneInterpreter<double> interpreter_;
  std::vector<LaneRoutine> routines_;
};

/// The host's side of the source's `Parts`.
struct BatchKernelParts {
  void* state;  ///< from malloc
  void (*run)(void* state, std::size_t block);
};

/// The variables are members of a struct that lasts. Its maker gives the host their addresses.
std::string batch_kernel_source(const BatchProgram& program, LaneCode& code) {
  std::string functions;
  std::string cases;
  for (std::size_t i = 0; i < program.blocks.size(); ++i) {
    functions += fmt::format("__attribute__((noinline)) void block{}() {{\n{}}}\n", i, code.block(program.blocks[i]));
    cases += fmt::format("case {0}: return ((State*)state)->block{0}();\n", i);
  }
  std::string addresses;
  for (const Node variable : program.variables)
    addresses += fmt::format("*places++ = (double*)&state->{};\n", code.name(variable, 0));
  return fmt::format(R"({}
inline void* operator new(Size, void* place) {{ return place; }}
namespace {{
struct State {{
{}{}}};
void run(void* state, Size block) {{
switch (block) {{
{}}}
}}
}}
struct Parts {{
void* state;
void (*run)(void*, Size);
}};
extern "C" Parts retinasc_batch(const Numbers& numbers, double** places) {{
void* memory = __builtin_malloc(sizeof(State));
if (memory == nullptr) return {{}};
State* state = new (memory) State{{numbers}};
{}return {{state, run}};
}}
)",
                     code.prelude(), code.members(), functions, cases, addresses);
}

class CompiledBatchKernel final : public BatchKernel {
 public:
  CompiledBatchKernel(const BatchProgram& program, const LaneCode& code, void* maker)
      : variables_{program.variables},
        lanes_{code.lanes()},
        numbers_{code.constants(), false},
        places_(variables_.size()) {
    using Maker = BatchKernelParts (*)(const LaneNumbers::Pointers&, double**);
    const BatchKernelParts parts = reinterpret_cast<Maker>(maker)(numbers_.pointers(), places_.data());
    if (parts.state == nullptr) throw std::bad_alloc{};
    state_.reset(parts.state);
    run_ = parts.run;
  }

  std::size_t lanes() const override { return lanes_; }
  double* values(Node variable) override {
    return places_[std::ranges::lower_bound(variables_, variable) - variables_.begin()];
  }
  void run(std::size_t block) override { run_(state_.get(), block); }

 private:
  const std::vector<Node>& variables_;
  std::size_t lanes_;
  LaneNumbers numbers_;
  std::vector<double*> places_;
  std::unique_ptr<void, void (*)(void*)> state_{nullptr, std::free};
  decltype(BatchKernelParts::run) run_ = nullptr;
};

}  // namespace

std::unique_ptr<BatchKernel> interpreted_batch_kernel(const BatchProgram& program) {
  return std::make_unique<InterpretedBatchKernel>(program);
}

std::unique_ptr<BatchKernel> compiled_batch_kernel(const BatchProgram& program) {
  LaneCode code{program.lanes, false, 1};
  const NativeFunction maker = compile_native(batch_kernel_source(program, code), "retinasc_batch");
  if (maker.address == nullptr) throw RunError{maker.problem};
  return std::make_unique<CompiledBatchKernel>(program, code, maker.address);
}

}  // namespace retinasc
