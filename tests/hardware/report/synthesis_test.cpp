#include "hardware/report/synthesis.hpp"

#include "tests/support.hpp"

namespace retinasc {
namespace {

TEST(Synthesis, CountsShiftRegistersAndSmallMemoriesAsLuts) {
  // Each 32-clock delay is one LUT. 32 words of 6 bits with a separate read port are one RAM32M, which is four.
  const Area area = synthesise_for_xilinx(R"(
    module retinasc_top(input clk, input [1:0] bits, output [1:0] delayed, input [4:0] to, input [4:0] from,
                        input [5:0] word, output [5:0] read, input [15:0] a, input [15:0] b, output [31:0] product,
                        input [9:0] address, output reg [15:0] stored, output reg held);
      reg [31:0] first, second;
      reg [5:0] few [0:31];
      reg [15:0] many [0:1023];
      assign delayed = {first[31], second[31]};
      assign read = few[from];
      assign product = a * b;
      always @(posedge clk) begin
        first <= {first[30:0], bits[0]};
        second <= {second[30:0], bits[1]};
        few[to] <= word;
        many[address] <= a;
        stored <= many[address];
        held <= b[0];
      end
    endmodule)");
  EXPECT_EQ(area.luts, 2 + 4);
  EXPECT_EQ(area.flip_flops, 1);
  EXPECT_EQ(area.dsps, 1);
  EXPECT_EQ(area.block_ram_kbits, 18);
}

TEST(Synthesis, RoutesADesignWithMorePortsThanPins) {
  const Ice40Result result = synthesise_for_ice40(R"(
    module retinasc_top(input clk, input [149:0] in, output reg [149:0] out);
      always @(posedge clk) out <= out ^ in;
    endmodule)");
  EXPECT_EQ(result.area.luts, 150);
  EXPECT_EQ(result.area.flip_flops, 150);
  EXPECT_GT(result.top_frequency.value_or(0), 50e6) << result.remark;
}

TEST(Synthesis, TimesThePathThroughAMultiplier) {
  const Ice40Result result = synthesise_for_ice40(R"(
    module retinasc_top(input clk, input [15:0] in, output reg [15:0] y);
      reg [15:0] x;
      wire [15:0] product = (x ^ y) * (x + y);
      always @(posedge clk) {x, y} <= {x ^ in, product ^ x};
    endmodule)");
  EXPECT_EQ(result.area.dsps, 1);
  EXPECT_LT(result.top_frequency.value_or(1e9), 100e6) << result.remark;
}

TEST(Synthesis, SaysWhenNoIce40HasTheMemory) {
  const Ice40Result result = synthesise_for_ice40(R"(
    module retinasc_top(input clk, input write, input [13:0] address, input [9:0] in, output reg [9:0] out);
      reg [9:0] words [0:16383];
      always @(posedge clk) if (write) words[address] <= in; else out <= words[address];
    endmodule)");
  EXPECT_EQ(result.area.block_ram_kbits, 160);
  EXPECT_FALSE(result.top_frequency);
  EXPECT_FALSE(result.failed);
  EXPECT_THAT(result.remark, HasSubstr("does not fit"));
}

}  // namespace
}  // namespace retinasc
