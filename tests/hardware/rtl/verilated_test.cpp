#include "hardware/rtl/verilated.hpp"

#include "hardware/rtl/verilog.hpp"
#include "tests/hardware/rtl/random_datapath.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

/// A user's module from `in_x` to `out_y`, both s8.0.
VerilatedModule::Description users_module(const std::string& controls, const std::string& body) {
  return {.verilog = "module mine(" + controls + "input signed [7:0] in_x, output reg signed [7:0] out_y);\n" + body +
                     "\nendmodule",
          .inputs = {{"in_x", {true, 8, 0}}},
          .outputs = {{"out_y", {true, 8, 0}}},
          .place = {"my designs/mine.v"}};
}

const std::string stream_controls =
    "input clk, input rst, input in_valid, output in_ready, output out_valid, input out_ready, ";

Word response_to(VerilatedModule& module, Word input) {
  Word output = 0;
  module.step({&input, 1}, {&output, 1});
  return output;
}

std::string refusal_of(const VerilatedModule::Description& description) {
  return error_of([&] { const VerilatedModule module{description}; });
}

TEST(Verilated, EqualsTheBitTrueModel) {
  RandomHardware random{100};
  const Datapath datapath = random.datapath(3, 56);
  VerilatedModule::Description description{.verilog = write_verilog(datapath, 1, "random").text};
  for (const auto& port : datapath.inputs)
    description.inputs.push_back({port.identifier, datapath.signals[port.signal].format});
  for (const auto& port : datapath.outputs)
    description.outputs.push_back({port.identifier, datapath.signals[port.signal].format});
  VerilatedModule module{description};
  BitTrueModel model{datapath};
  std::vector<Word> actual(datapath.outputs.size());
  std::vector<Word> expected(datapath.outputs.size());
  for (const auto& sample : random.stimulus(datapath, 5000)) {
    ASSERT_EQ(module.step(sample, actual), model.step(sample, expected));
    ASSERT_EQ(actual, expected);
  }
}

TEST(Verilated, ClockedInstancesKeepTheirOwnStateAndSurviveAnotherStopping) {
  const auto accumulator = users_module("input clk, input rst, ", R"(
      always @(posedge clk) out_y <= rst ? 5 : out_y + in_x;
      always @(posedge clk) if (in_x == 100) $finish;
      always @(posedge clk) if (in_x == 101) $fatal(1, "too bright");)");
  VerilatedModule first{accumulator};
  VerilatedModule second{accumulator};
  EXPECT_EQ(response_to(first, -20), 5);
  EXPECT_EQ(response_to(second, 1), 5);
  EXPECT_EQ(response_to(first, 0), -15);
  EXPECT_EQ(error_of<RunError>([&] { response_to(first, 100); }), "my designs/mine.v:4: the Verilog called $finish");
  EXPECT_EQ(response_to(second, 0), 6);
  testing::internal::CaptureStderr();
  EXPECT_THAT(error_of<RunError>([&] { response_to(second, 101); }), HasSubstr("mine.v:5: "));
  EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("too bright"));
}

TEST(Verilated, CombinationalModuleFollowsItsIncludedFileInFoldersWithSpaces) {
  const ScratchFolder scratch;
  const std::filesystem::path folder = scratch.write("my designs/gain.vh", "`define GAIN 2").parent_path();
  const ScopedVariable temporary{"TMPDIR", folder};
  auto description = users_module("", "`include \"gain.vh\"\nalways @* out_y = `GAIN * in_x;");
  description.place.file = folder / "mine.v";
  VerilatedModule doubler{description};
  scratch.write("my designs/gain.vh", "`define GAIN 3");
  VerilatedModule tripler{description};
  EXPECT_EQ(response_to(doubler, -7), -14);
  EXPECT_EQ(response_to(tripler, -7), -21);
}

TEST(Verilated, WaitsForAStreamButNotForEver) {
  VerilatedModule module{users_module(stream_controls, R"(
      reg [3:0] left;
      assign in_ready = left == 0, out_valid = left == 1 && out_y != 0;
      always @(posedge clk)
        if (rst) left <= 0;
        else if (in_valid && in_ready) {left, out_y} <= {4'd9, -in_x};
        else if (left != 0) left <= left - 1;)")};
  EXPECT_EQ(response_to(module, 3), -3);
  EXPECT_EQ(response_to(module, -4), 4);
  EXPECT_THAT(error_of<RunError>([&] { response_to(module, 0); }), HasSubstr("did not raise out_valid within"));
}

TEST(Verilated, ListsThePortsThatAModuleMustHave) {
  auto description = users_module("input rst, inout spare, ", "");
  description.outputs[0].format.bits = 12;
  EXPECT_EQ(refusal_of(description),
            "my designs/mine.v: the module lacks the port 'clk' and has 'output [7:0] out_y' in place of "
            "'output [11:0] out_y' and has an extra port 'spare'; its ports must be: input clk, input rst, "
            "input [7:0] in_x, output [11:0] out_y");
}

TEST(Verilated, ReportsVerilatorsErrorsInTheUsersFile) {
  EXPECT_THAT(refusal_of(users_module("", "\nalways @* out_y = ;")),
              AllOf(testing::StartsWith("my designs/mine.v:3:"), HasSubstr("syntax error")));
  EXPECT_THAT(refusal_of(users_module("", "endmodule module other;")), HasSubstr("Multiple top level modules"));
  auto description = users_module("", "");
  description.top = "yours";
  EXPECT_THAT(refusal_of(description), AllOf(testing::StartsWith("my designs/mine.v: "), HasSubstr("'yours'")));
}

TEST(Verilated, SaysWhatToInstall) {
  const ScopedVariable path{"PATH", ""};
  EXPECT_THAT(refusal_of(users_module("", "")), HasSubstr("install the package verilator"));
}

}  // namespace
}  // namespace retinasc
