// Blocks over lanes, compiled for each set of instructions and interpreted, against the scalar functions.
#include "engine/codegen/lane_code.hpp"

#include <fmt/format.h>

#include <bit>
#include <random>

#include "engine/codegen/lane_interpreter.hpp"
#include "engine/codegen/native_code.hpp"
#include "support/system/child_process.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

struct LaneBackEnd {
  const char* name;
  const char* compiler;  ///< null for the interpreter
  const char* flags;
  std::size_t bytes;
};

using LaneColumns = std::vector<std::vector<double>>;

/// The parameter also says whether the precision is single.
class LaneBlocks : public testing::TestWithParam<std::tuple<LaneBackEnd, bool>> {
 protected:
  void SetUp() override {
    if (back_end.compiler != nullptr && find_program(back_end.compiler).empty()) GTEST_SKIP() << "no such compiler";
    if (back_end.bytes > vector_bytes()) GTEST_SKIP() << "this processor has no such vectors";
#if defined(__x86_64__)
    if (back_end.bytes == 32 && !__builtin_cpu_supports("avx2")) GTEST_SKIP() << "this processor has no AVX2";
#else
    if (*back_end.flags != '\0') GTEST_SKIP() << "this is no x86-64";
#endif
  }

  double rounded(double x) const { return single ? static_cast<float>(x) : x; }
  Formula variable() { return {&graph, inputs.emplace_back(graph.variable())}; }

  /// The values of `results`, with a column for each variable, whose length is a multiple of 32.
  LaneColumns compute_all(const std::vector<Formula>& results, const LaneColumns& columns) {
    LaneBlock block;
    for (const Formula& result : results) block.push_back({graph.variable(), result.node});
    const LaneProgram program{graph, {}};
    if (back_end.compiler != nullptr) return compiled(program, block, columns);
    return single ? interpreted<float>(program, block, columns) : interpreted<double>(program, block, columns);
  }

  LaneBackEnd back_end = std::get<0>(GetParam());
  bool single = std::get<1>(GetParam());
  Graph graph;
  std::vector<Node> inputs;
  std::mt19937_64 generator{1};

 private:
  template <class Real>
  LaneColumns interpreted(const LaneProgram& program, const LaneBlock& block, const LaneColumns& columns) {
    LaneColumns results(block.size());
    LaneInterpreter<Real> lanes{program};
    const LaneRoutine routine{program, block};
    for (std::size_t cell = 0; cell < columns[0].size(); cell += interpreter_lanes) {
      for (std::size_t i = 0; i < inputs.size(); ++i)
        std::copy_n(&columns[i][cell], interpreter_lanes, lanes[inputs[i]].begin());
      lanes.run(routine, cell);
      for (std::size_t i = 0; i < block.size(); ++i)
        results[i].insert(results[i].end(), lanes[block[i].variable].begin(), lanes[block[i].variable].end());
    }
    return results;
  }

  LaneColumns compiled(const LaneProgram& program, const LaneBlock& block, const LaneColumns& columns) {
    LaneCode code{program, single, 2, back_end.bytes};
    std::string body;
    for (std::size_t i = 0; i < 2 * inputs.size(); ++i)
      body += fmt::format("{} = __builtin_convertvector(((const Wide*)(in[{}] + cell))[{}], V);\n",
                          code.name(inputs[i / 2], static_cast<int>(i % 2)), i / 2, i % 2);
    body += code.block(block);
    for (std::size_t i = 0; i < 2 * block.size(); ++i)
      body += fmt::format("((Wide*)(out[{}] + cell))[{}] = __builtin_convertvector({}, Wide);\n", i / 2, i % 2,
                          code.name(block[i / 2].variable, static_cast<int>(i % 2)));
    const NativeFunction function = compile(fmt::format(R"({}
struct Block {{ {} void run(const double** in, double** out, Size count) {{ for (; cell < count; cell += 2 * width) {{ {} }} }} }};
extern "C" void run(const Numbers& numbers, const double** in, double** out, Size count) {{ Block{{numbers}}.run(in, out, count); }}
)",
                                                        code.prelude(), code.members(), body));
    if (function.address == nullptr) throw std::runtime_error{function.problem};
    LaneColumns results(block.size(), columns[0]);
    std::vector<const double*> in;
    std::vector<double*> out;
    for (const std::vector<double>& column : columns) in.push_back(column.data());
    for (std::vector<double>& column : results) out.push_back(column.data());
    using Entry = void (*)(const LaneNumbers::Pointers&, const double**, double**, std::size_t);
    const LaneNumbers numbers{code.constants(), single};
    reinterpret_cast<Entry>(function.address)(numbers.pointers(), in.data(), out.data(), columns[0].size());
    return results;
  }

  NativeFunction compile(const std::string& source) const {
    const ScratchFolder folder;
    const auto script =
        folder.write("compiler", fmt::format("#!/bin/sh\nexec {} \"$@\" {}\n", back_end.compiler, back_end.flags));
    std::filesystem::permissions(script, std::filesystem::perms::owner_all);
    const ScopedVariable compiler{"RETINASC_CXX", script.string()};
    const ScopedVariable cache{"XDG_CACHE_HOME", folder.path().string()};
    return compile_native(source, "run");
  }
};

INSTANTIATE_TEST_SUITE_P(
    BackEnds, LaneBlocks,
    testing::Combine(
        testing::Values(LaneBackEnd{"interpreted", nullptr, "", 16}, LaneBackEnd{"native", "c++", "", vector_bytes()},
                        LaneBackEnd{"clang", "clang++", "", vector_bytes()},
                        LaneBackEnd{"avx2", "c++", "-march=haswell", 32},
                        LaneBackEnd{"sse2", "c++", "-march=x86-64", 16},
                        LaneBackEnd{"portable", "c++", "-march=x86-64 -U__SSE2__ -U__SIZEOF_INT128__", 16}),
        testing::Bool()),
    [](const auto& own) {
      return std::get<0>(own.param).name + std::string{std::get<1>(own.param) ? "_single" : "_double"};
    });

bool is_same_number(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b) || (std::isnan(a) && std::isnan(b));
}

constexpr double lane_infinity = std::numeric_limits<double>::infinity();

TEST_P(LaneBlocks, DrawWhatTheScalarFunctionsDraw) {
  constexpr std::size_t cells = 1 << 20;
  constexpr double key = 0x1p53 - 12345;
  constexpr double tick = 5e9;
  constexpr std::array odd{0.0,   -1.0, 0.5,  1.0,  30.0,          29.999998,  21.0,
                           1e-30, 1e11, 8e15, 1e16, lane_infinity, double{NAN}};
  const auto between = [&](double low, double high) { return std::uniform_real_distribution{low, high}(generator); };
  LaneColumns columns(2);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const std::array sizes{between(0, 30), between(25, 200), std::pow(10, between(-4, 13)),
                           odd[generator() % odd.size()]};
    const std::array chances{between(0, 1), std::pow(10, between(-12, 0)), between(0.95, 1), odd[generator() % 4]};
    columns[0].push_back(rounded(sizes[cell < cells / 2 ? cell / 4096 % 2 : generator() % 4]));
    columns[1].push_back(rounded(chances[generator() % 4]));
  }
  const Formula size = variable();
  const Formula chance = variable();
  const Formula cell_number{&graph, graph.variable()};
  const Formula stream = size.number(key).with(Op::uniform, size.number(tick), cell_number);
  const LaneColumns drawn = compute_all(
      {stream, stream.with(Op::normal), size.with(Op::poisson, stream), size.with(Op::binomial, chance, stream)},
      columns);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const double u = random::uniform(key, tick, static_cast<double>(cell));
    const std::array expected{u, random::normal(u), random::poisson(columns[0][cell], u),
                              random::binomial(columns[0][cell], columns[1][cell], u)};
    for (std::size_t i = 0; i < expected.size(); ++i)
      if (!is_same_number(drawn[i][cell], rounded(expected[i])))
        FAIL() << fmt::format("draw {} of cell {}, for {} and {}, is {} and not {}", i, cell, columns[0][cell],
                              columns[1][cell], drawn[i][cell], expected[i]);
  }
}

TEST_P(LaneBlocks, DrawWithAKeyAndATickForEachLaneInDoublePrecisionOnly) {
  LaneColumns columns(2);
  for (int lane = 0; lane < 64; ++lane) {
    columns[0].push_back(random::stream_key(lane, "photons", 0));
    columns[1].push_back(lane % 5 * 3e9 - 1);
  }
  const Formula key = variable();
  const Formula stream = key.with(Op::uniform, variable(), key.number(0));
  if (single) {
    EXPECT_THROW(compute_all({stream}, columns), std::logic_error);
    return;
  }
  const LaneColumns drawn = compute_all({stream, key.number(40).with(Op::poisson, stream)}, columns);
  for (std::size_t lane = 0; lane < 64; ++lane) {
    EXPECT_EQ(drawn[0][lane], random::uniform(columns[0][lane], columns[1][lane], 0));
    EXPECT_EQ(drawn[1][lane], random::poisson(40, drawn[0][lane]));
  }
}

TEST_P(LaneBlocks, ComputeEachFunctionAsTheCLibraryDoesWhateverTheNeighbours) {
  const std::vector<double> special{0.0,  -0.0, 1,    -1,  2,    -3,    0.5,           -0.5,           100,
                                    -200, 800,  -800, 1e6, 1e18, 1e-18, lane_infinity, -lane_infinity, NAN};
  constexpr std::size_t half = 8192;
  LaneColumns columns(2);
  for (std::size_t i = 0; i < half; ++i)
    for (const std::size_t side : {0, 1}) {
      const double ordinary = std::normal_distribution{}(generator) * (i % 2 == 0 ? 1 : 10);
      const std::size_t pick = (side == 0 ? i : i / special.size()) % special.size();
      columns[side].push_back(rounded(i < special.size() * special.size() ? special[pick] : ordinary));
    }
  // The second half has the same operands among other neighbours.
  const auto twin = [](std::size_t i) { return i * 1237 % half; };
  for (std::vector<double>& column : columns)
    for (std::size_t i = 0; i < half; ++i) column.push_back(column[twin(i)]);

  const Formula a = variable();
  const Formula b = variable();
  std::vector<Op> ops{Op::divide};
  for (std::size_t place = 0; place < op_count; ++place)
    if (const OpEntry& entry = op_table::entries[place]; entry.syntax == OpEntry::Syntax::function && entry.arity < 3)
      ops.push_back(static_cast<Op>(place));
  std::vector<Formula> formulas;
  formulas.reserve(ops.size());
  for (const Op op : ops) formulas.push_back(entry_of(op).arity == 1 ? a.with(op) : a.with(op, b));
  const LaneColumns results = compute_all(formulas, columns);

  const double ulp = single ? std::numeric_limits<float>::epsilon() : std::numeric_limits<double>::epsilon();
  const double least = single ? std::numeric_limits<float>::min() : std::numeric_limits<double>::min();
  for (std::size_t k = 0; k < ops.size(); ++k)
    for (std::size_t i = 0; i < half; ++i) {
      const double expected = rounded(compute(ops[k], columns[0][i], columns[1][i], 0.0));
      const bool is_near = std::isfinite(expected) && expected != 0 &&
                           std::abs(results[k][i] - expected) <= 4 * ulp * std::max(std::abs(expected), least);
      if (!is_near && !is_same_number(results[k][i], expected))
        ADD_FAILURE() << fmt::format("{}({}, {}) is {} and not {}", entry_of(ops[k]).name, columns[0][i], columns[1][i],
                                     results[k][i], expected);
      ASSERT_TRUE(is_same_number(results[k][half + i], results[k][twin(i)])) << entry_of(ops[k]).name;
    }
}

TEST_P(LaneBlocks, DivideAndTakeRootsToAnUlpAndExactlyWhereTheResultIsWhole) {
  const std::vector<double> special{0.0, -0.0, 3, -3, 1.7e308, 1e-310, 1e-200, lane_infinity, -lane_infinity, NAN};
  LaneColumns columns(2);
  for (std::size_t i = 0; i < 100'000; ++i) {
    const auto whole = static_cast<double>(generator() % 4000 + 1);
    const auto any = [&] { return std::exp(std::uniform_real_distribution{-40.0, 40.0}(generator)); };
    columns[0].push_back(rounded(i < 100 ? special[i % 10] : i % 2 == 0 ? whole * whole : any()));
    columns[1].push_back(rounded(i < 100 ? special[i / 10] : i % 2 == 0 ? whole : any()));
  }
  const Formula a = variable();
  const Formula b = variable();
  // The divider is still busy with the first quotient, so the second is computed without it.
  const LaneColumns results = compute_all({b / a, a / b, sqrt(a)}, columns);
  for (std::size_t i = 0; i < columns[0].size(); ++i) {
    const std::array exact{columns[1][i] / columns[0][i], columns[0][i] / columns[1][i], std::sqrt(columns[0][i])};
    for (std::size_t k = 0; k < exact.size(); ++k) {
      const double expected = rounded(exact[k]);
      const bool may_round = std::isnormal(expected) && (i < 100 || i % 2 == 1);
      if (is_same_number(results[k][i], expected)) continue;
      if (std::fpclassify(columns[0][i]) == FP_SUBNORMAL) continue;  // A run takes these for 0.
      ASSERT_TRUE(may_round && std::abs(results[k][i] / expected - 1) < (single ? 1.3e-7 : 2.3e-16))
          << fmt::format("result {} for {} and {} is {}", k, columns[0][i], columns[1][i], results[k][i]);
    }
  }
}

}  // namespace
}  // namespace retinasc
