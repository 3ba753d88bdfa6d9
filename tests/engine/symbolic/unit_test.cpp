#include <numbers>
#include <retinasc/engine/unit.hpp>

#include "tests/support.hpp"

namespace retinasc {

TEST(Quantity, ConvertsEverySpellingInTheManual) {
  EXPECT_EQ(Quantity::parse("10 ms").in("s"), 0.01);
  EXPECT_EQ(Quantity::parse("10ms").in("s"), 0.01);
  EXPECT_EQ(Quantity::parse("2 min").in("s"), 120);
  EXPECT_EQ(Quantity::parse("150 nM").in("uM"), 0.15);
  EXPECT_EQ(Quantity::parse("0.15 \u00b5M").in("uM"), 0.15);
  EXPECT_EQ(Quantity::parse("0.15 \u03bcM").in("uM"), 0.15);
  EXPECT_EQ(Quantity::parse("3 umol/L").in("uM"), 3);
  for (const char* rate : {"12 /s", "12/s", "12 1/s", "12 s^-1", "12 s-1", "12 Hz", "12 R*/s", "+12", "0.012 /ms"})
    EXPECT_EQ(Quantity::parse(rate).in("1/s"), 12) << rate;
  EXPECT_EQ(Quantity::parse("5e4 1/(uM s)").in("1/(nM s)"), 50);
  EXPECT_DOUBLE_EQ(Quantity::parse("-90 deg").in("rad"), -std::numbers::pi / 2);
  EXPECT_EQ(Quantity::parse("1 mV/pA").in("GOhm"), 1);
  EXPECT_EQ(Quantity::parse("010").value, 10);
}

TEST(Quantity, ReadsMeasuresOfLight) {
  EXPECT_EQ(Quantity::parse("3 cd/m^2 mm^2").in("td"), 3);
  EXPECT_EQ(Quantity::parse("2 uW/cm2").in("W/m^2"), 0.02);
  EXPECT_EQ(Quantity::parse("5 nJ/ms").in("uW"), 5);
  EXPECT_EQ(Quantity::parse("4 scotopic trolands").in("scot td"), 4);
  EXPECT_FALSE(Unit{"scot td"}.same_dimension("td"));
  EXPECT_THAT(error_of([] { Quantity::parse("3 uA/cm2"); }), HasSubstr("cannot read the unit"));
}

TEST(Quantity, RefusesWhatIsNoQuantity) {
  EXPECT_THAT(error_of([] { Quantity::parse("fast"); }), HasSubstr("not a number"));
  EXPECT_THAT(error_of([] { Quantity::parse("nan"); }), HasSubstr("finite"));
  EXPECT_THAT(error_of([] { Quantity::parse("1e999"); }), HasSubstr("finite"));
  EXPECT_THAT(error_of([] { Quantity::parse("1,5 s"); }), HasSubstr("point"));
  EXPECT_THAT(error_of([] { Quantity::parse("1 000"); }), HasSubstr("thousands with no separator"));
  EXPECT_THAT(error_of([] { Quantity::parse("3 hz"); }), HasSubstr("did you mean 'Hz'?"));
  EXPECT_THAT(error_of([] { Quantity::parse("3 mV").in("1/s"); }), HasSubstr("mV cannot be converted to 1/s"));
}

TEST(Unit, MultipliesAndPrints) {
  EXPECT_EQ((Unit{"mV/pA"} * Unit{"pA"}).text(), "mV");
  EXPECT_EQ((Unit{"1/s"} / Unit{"uM"}).text(), "1/(s uM)");
  EXPECT_EQ(Unit{"uM^2"}.pow(0.5).text(), "uM");
  EXPECT_EQ(Unit{"any/s"}.closed("uM").text(), "uM/s");
  EXPECT_EQ(Unit{}.text(), "1");
}

}  // namespace retinasc
