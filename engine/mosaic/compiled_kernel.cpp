// Writes a CellProgram as C++.
#include <fmt/format.h>

#include "engine/codegen/lane_code.hpp"
#include "engine/codegen/native_code.hpp"
#include "engine/mosaic/kernel.hpp"
#include "support/embedded.hpp"

namespace retinasc {
namespace {

/// Those of a tile. More gain little, and take longer to compile.
constexpr int vectors = 2;

class KernelWriter {
 public:
  explicit KernelWriter(const CellProgram& program)
      : program_{program}, code_{program.lanes, program.single, vectors} {}

  std::string source() {
    std::string functions = load_and_save();
    functions += "INLINE float try_step(double time, double dt) {\nu[0] = time;\nu[1] = dt;\n" +
                 code_.block(program_.step) + "V worst{};\n";
    for (int vector = 0; vector < vectors; ++vector)
      functions += "worst = worse(worst, " + name(program_.result, vector) + ");\n";
    functions += "return fold(worst)[0];\n}\n";
    functions += flag_functions();
    functions += "INLINE void accept() {\n" + code_.block(program_.accept) + "}\n";
    functions += "INLINE void run(int block, double time) {\nu[0] = time;\n" + cases(program_.blocks) + "}\n";
    functions += "INLINE void run_inside(int block, double time, double share) {\nu[0] = time;\nu[2] = share;\n" +
                 cases(program_.inside_blocks) + "}\n";
    functions += "INLINE void set_uniform(int index, double value) {\n";
    for (std::size_t i = 3; i < program_.lanes.uniforms().size(); ++i)
      functions += fmt::format("if (index == {0}) u[{0}] = value;\n", i);
    functions += "}\n";

    return fmt::format(R"({}{}
using namespace retinasc::tile;
{}
struct Cells {{
const Job& job;
{}V* stored = nullptr;
{}}};
extern "C" Failure retinasc_kernel(const Numbers& numbers, const Job& job, Size first, Size last) {{
Cells cells{{job, numbers}};
return run_tiles(cells, job, first, last);
}}
)",
                       embedded_files().at("engine/numerics/step_control.hpp"),
                       embedded_files().at("engine/mosaic/tile_loop.hpp"),
                       code_.prelude() + std::string{embedded_files().at("engine/mosaic/tile_frames.inc")},
                       code_.members(), functions);
  }

  const LaneCode& code() const { return code_; }

 private:
  std::string name(Node node, int vector) { return code_.name(node, vector); }

  std::string cases(const std::vector<LaneBlock>& blocks) {
    std::string text;
    for (std::size_t i = 0; i < blocks.size(); ++i)
      if (!blocks[i].empty()) text += fmt::format("if (block == {}) {{\n{}return;\n}}\n", i, code_.block(blocks[i]));
    return text;
  }

  std::string flag_functions() {
    std::string any = "V any{};\n";
    for (int vector = 0; program_.flags && vector < vectors; ++vector)
      any += "any = worse(any, " + name(program_.flags->flag, vector) + ");\n";
    return fmt::format(
        "INLINE bool has_flags() {{ return {}; }}\nINLINE bool any_flagged() {{\n{}return fold(any)[0] > 0;\n}}\n",
        program_.flags.has_value(), any);
  }

  std::string load_and_save() {
    std::string load = fmt::format("cell = tile * vectors * width;\nstored = (V*)job.cells + tile * {};\n",
                                   vectors * program_.stored.size());
    std::string load_stored;
    std::string save;
    std::string store;
    for (std::size_t i = 0; i < program_.lanes.uniforms().size(); ++i)
      load += fmt::format("u[{0}] = job.uniforms[{0}];\n", i);
    for (int vector = 0; vector < vectors; ++vector) {
      for (std::size_t i = 0; i < program_.stored.size(); ++i) {
        const std::string variable = name(program_.stored[i], vector);
        load_stored += fmt::format("{0} = stored[{1}];\n__builtin_prefetch(stored + {2} + {1});\n", variable,
                                   vectors * i + vector, vectors * program_.stored.size());
        if (i < program_.changing) save += fmt::format("stored[{}] = {};\n", vectors * i + vector, variable);
      }
      for (std::size_t i = 0; i < program_.frames.size(); ++i)
        load += fmt::format("{} = load_frame(job.inputs[{}], cell + {} * width, job.cell_count);\n",
                            name(program_.frames[i], vector), i, vector);
      store += fmt::format("store_frame(job.output, cell + {} * width, job.cell_count, {});\n", vector,
                           name(program_.result, vector));
    }
    return fmt::format(
        "INLINE void load_stored() {{\n{}}}\nINLINE void load(Size tile) {{\n{}load_stored();\n}}\n"
        "INLINE void save() {{\n{}}}\nINLINE void store_output() {{\n{}}}\n",
        load_stored, load, save, store);
  }

  const CellProgram& program_;
  LaneCode code_;
};

}  // namespace

Kernel compiled_kernel(const CellProgram& program) {
  KernelWriter writer{program};
  // A compiler's time and memory grow faster than the code. A rod takes 60 kB, and this much takes minutes.
  constexpr std::size_t longest_source = 1'000'000;
  const std::string source = writer.source();
  if (source.size() > longest_source) return {.problem = "one cell has too many equations to compile"};
  const NativeFunction function = compile_native(source, "retinasc_kernel");
  if (function.address == nullptr) return {.problem = function.problem};
  using Entry = tile::Failure (*)(const LaneNumbers::Pointers&, const tile::Job&, tile::Size, tile::Size);
  return {writer.code().lanes(), [entry = reinterpret_cast<Entry>(function.address),
                                  numbers = LaneNumbers{writer.code().constants(), program.single}](
                                     const tile::Job& job, tile::Size first, tile::Size last) {
            return entry(numbers.pointers(), job, first, last);
          }};
}

}  // namespace retinasc
