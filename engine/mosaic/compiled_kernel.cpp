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
    functions += step_functions() + clock_functions() + measure_function();
    functions += "INLINE void accept() {\n" + code_.block(program_.accept) + "}\n";
    functions += "INLINE void reject() {\n" + code_.block(program_.reject) + "}\n";
    functions += "INLINE void run(int block, double time) {\nu[0] = time;\n" + cases(program_.blocks) + "}\n";
    functions += "INLINE void run_inside(int block, double time, double share) {\nu[0] = time;\nu[2] = share;\n" +
                 cases(program_.inside_blocks) + "}\n";
    functions += "INLINE void set_uniform(int index, double value) {\n";
    for (std::size_t i = 3; i < program_.lanes.uniforms().size(); ++i)
      functions += fmt::format("if (index == {0}) u[{0}] = value;\n", i);
    functions += "}\n";

    std::string dispatch;
    functions += "INLINE void pass(int index, Size tile) {\nplace(tile);\n";
    for (std::size_t i = 0; program_.field_step && i < program_.field_step->passes.size(); ++i) {
      functions += fmt::format("if (index == {}) {{\n{}}}\n", i, pass(program_.field_step->passes[i]));
      dispatch += fmt::format("if (job.pass == {0}) return run_job<{0}>(numbers, job, first, last, measures);\n", i);
    }
    functions += "}\n";

    return fmt::format(R"({}{}
using namespace retinasc::tile;
{}
struct Cells {{
const Job& job;
{}const V* stored = nullptr;
V* saved = nullptr;
Size pitch = 0;
bool is_whole = false;
V (*shown)[vectors] = nullptr;
{}}};
template <int pass>
__attribute__((noinline)) static Failure run_job(const Numbers& numbers, const Job& given, Size first, Size last, double* measures) {{
const Job job = given;
Cells cells{{job, numbers}};
V shown[3][vectors];
cells.shown = shown;
Failure failure{{last, 0}};
if constexpr (pass < 0) failure = run_tiles(cells, given, first, last);
for (Size tile = first; pass >= 0 && tile < last; ++tile) cells.pass(pass, tile);
cells.report(measures);
return failure;
}}
extern "C" Failure retinasc_kernel(const Numbers& numbers, const Job& job, Size first, Size last, double* measures) {{
{}return run_job<-1>(numbers, job, first, last, measures);
}}
)",
                       embedded_files().at("engine/numerics/step_control.hpp"),
                       embedded_files().at("engine/mosaic/tile_loop.hpp"),
                       code_.prelude() + std::string{embedded_files().at("engine/mosaic/tile_frames.inc")},
                       code_.members(), functions, dispatch);
  }

  const LaneCode& code() const { return code_; }

 private:
  std::string name(Node node, int vector) { return code_.name(node, vector); }

  std::string cases(std::span<const LaneBlock> blocks) {
    std::string text;
    for (std::size_t i = 0; i < blocks.size(); ++i)
      if (!blocks[i].empty()) text += fmt::format("if (block == {}) {{\n{}return;\n}}\n", i, code_.block(blocks[i]));
    return text;
  }

  /// An expression for the largest of a variable's lanes, where NaN counts as huge.
  std::string largest(Node variable) {
    std::string worst = "V{}";
    for (int vector = 0; vector < vectors; ++vector)
      worst = fmt::format("worse({}, {})", worst, name(variable, vector));
    return "fold(" + worst + ")[0]";
  }

  /// Without a block, it returns `otherwise`.
  std::string with_result(const char* head, const LaneBlock& block, const char* otherwise) {
    if (block.empty()) return fmt::format("INLINE {} {{ return {}; }}\n", head, otherwise);
    const std::string statements = code_.block(block);
    return fmt::format("INLINE {} {{\n{}return {};\n}}\n", head, statements, largest(program_.result));
  }

  std::string step_functions() {
    std::string text = "INLINE void begin_step(double time, double dt) {\nu[0] = time;\nu[1] = dt;\n}\n";
    text += with_result("float stiffness()", program_.stiffness, "2");
    text += with_result("float try_implicit()", program_.implicit_step, "0");
    text += fmt::format("INLINE bool has_brief_step() {{ return {}; }}\n", !program_.brief_step.empty());
    text += with_result("float try_brief()", program_.brief_step, "0");
    return text + with_result("float try_explicit()", program_.explicit_step, "0");
  }

  std::string clock_functions() {
    const std::optional<CellProgram::Clocks>& clocks = program_.clocks;
    std::string text = fmt::format("INLINE bool has_clocks() {{ return {}; }}\n", clocks.has_value());
    text += "INLINE bool is_single() { return SINGLE; }\nINLINE void run_phase(Phase phase) {\n";
    if (clocks) text += "const int block = (int)phase;\n" + cases(clocks->phases);
    text += "}\nINLINE LaneSet lanes_with(Mark mark) {\nLaneSet lanes = 0;\n";
    if (clocks) text += for_each(clocks->marks, "if ((int)mark == {1}) lanes |= lanes_not_zero({0}) << {2} * width;");
    text += "return lanes;\n}\nINLINE void show_clocks(Moment& moment) {\n";
    if (clocks)
      text += for_each(std::array{clocks->began, clocks->elapsed, clocks->mark(tile::Mark::fired)},
                       "shown[{1}][{2}] = {0};");
    return text +
           "moment.began = {shown[0], SINGLE};\nmoment.elapsed = {shown[1], SINGLE};\nmoment.fired = {shown[2], "
           "SINGLE};\n}\n";
  }

  std::string measure_function() {
    std::string text = "INLINE void report(double* measures) {\n";
    for (std::size_t i = 0; i < program_.measures.size(); ++i)
      text += fmt::format("measures[{}] = {};\n", i, largest(program_.measures[i]));
    return text + "}\n";
  }

  // In these, {0} is a vector of a variable, {1} the variable's place, and {2} the vector's.
  static constexpr const char* load_stored =
      "{0} = stored[{1} * pitch + {2}];\n__builtin_prefetch(stored + {1} * pitch + {2} + 6);";
  static constexpr const char* load_input =
      "{0} = load_values(job.inputs[{1}], cell + {2} * width, job.cell_count, is_whole);";
  static constexpr const char* save =
      "saved[{1} * pitch + {2}] = {0};\n__builtin_prefetch(saved + {1} * pitch + {2} + 6, 1);";
  static constexpr const char* store =
      "store_values(job.outputs[{1}], cell + {2} * width, job.cell_count, is_whole, {0});";

  /// A statement for each vector of each variable or, given `only`, of those among them.
  std::string for_each(std::span<const Node> variables, const char* statement,
                       const std::vector<Node>* only = nullptr) {
    std::string text;
    for (std::size_t i = 0; i < variables.size(); ++i)
      for (int vector = 0; vector < vectors && (only == nullptr || std::ranges::count(*only, variables[i]) > 0);
           ++vector)
        text += fmt::format(fmt::runtime(statement), name(variables[i], vector), i, vector) + '\n';
    return text;
  }

  std::string pass(const LaneBlock& block) {
    std::vector<Node> assigned;
    std::vector<Node> values;
    for (const auto& [variable, value] : block) {
      assigned.push_back(variable);
      values.push_back(value);
    }
    const std::vector<Node> read = program_.system.graph.variables_of(values);
    std::string text = for_each(program_.stored, load_stored, &read);
    text += for_each(program_.frames, load_input, &read);
    text += code_.block(block);
    text += for_each(program_.stored, save, &assigned);
    return text + for_each(program_.course_terms, store, &assigned);
  }

  std::string load_and_save() {
    const std::span<const Node> stored = program_.stored;
    std::string text = R"(INLINE void place(Size tile) {
cell = tile * vectors * width;
pitch = job.pitch / width;
is_whole = cell + vectors * width <= job.cell_count;
stored = (const V*)job.cells + tile * vectors;
saved = (V*)job.saved_cells + tile * vectors;
)";
    for (std::size_t i = 0; i < program_.lanes.uniforms().size(); ++i)
      text += fmt::format("u[{0}] = job.uniforms[{0}];\n", i);
    text += for_each({&program_.is_cell, 1},
                     "{0} = is_whole ? splat(1) : lanes_with_cells(cell + {2} * width, job.cell_count);");
    text += "}\nINLINE void load(Size tile) {\nplace(tile);\n" + for_each(stored, load_stored);
    text += for_each(program_.frames, load_input);
    text += "}\nINLINE void load_saved() {\n" + for_each(stored, "{0} = saved[{1} * pitch + {2}];");
    text += "}\nINLINE void save() {\n" + for_each(stored.first(program_.changing), save);
    text += "}\nINLINE void store_output() {\n" + for_each({&program_.result, 1}, store);
    return text + "}\nINLINE void store_courses() {\n" + for_each(program_.course_terms, store) + "}\n";
  }

  const CellProgram& program_;
  LaneCode code_;
};

}  // namespace

Kernel compiled_kernel(const CellProgram& program) {
  KernelWriter writer{program};
  // A compiler's time and memory grow faster than the code. A rod takes 90 kB, and this much takes minutes.
  constexpr std::size_t longest_source = 1'000'000;
  const std::string source = writer.source();
  if (source.size() > longest_source) return {.problem = "one cell has too many equations to compile"};
  const NativeFunction function = compile_native(source, "retinasc_kernel");
  if (function.address == nullptr) return {.problem = function.problem};
  using Entry = tile::Failure (*)(const LaneNumbers::Pointers&, const tile::Job&, tile::Size, tile::Size, double*);
  return {writer.code().lanes(), [entry = reinterpret_cast<Entry>(function.address),
                                  numbers = LaneNumbers{writer.code().constants(), program.single}](
                                     const tile::Job& job, tile::Size first, tile::Size last, double* measures) {
            return entry(numbers.pointers(), job, first, last, measures);
          }};
}

}  // namespace retinasc
