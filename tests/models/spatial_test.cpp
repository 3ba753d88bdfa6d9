#include <cmath>
#include <numbers>
#include <retinasc/models/models.hpp>

#include "engine/model/frame_operations.hpp"
#include "engine/model/model_data.hpp"
#include "engine/spatial/spatial_filter.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

Frame applied_to(const Model& stage, const Frame& input) {
  return SpatialFilter{*stage.data().spatial_operation, input.shape(), false, 1}.apply(input).frame();
}

template <class Value>
Frame frame_of(const Shape& shape, Value value) {
  std::vector<double> values;
  for (int y = 0; y < shape.height; ++y)
    for (int x = 0; x < shape.width; ++x)
      for (int channel = 0; channel < shape.channels; ++channel) values.push_back(value(y, x, channel));
  return {shape, values};
}

Frame numbered_cells(const Shape& shape) {
  return frame_of(shape, [](int y, int x, int channel) { return 100 * channel + 10 * y + x; });
}

/// The blur of a point at `from` between two mirrors, by the method of images.
double mirrored_gaussian(int at, int from, int length, double sigma) {
  const auto bell = [&](int distance) { return std::exp(-distance * 0.5 * distance / (sigma * sigma)); };
  double sum = 0;
  double total = 0;
  for (int image = -200; image <= 200; ++image)
    sum += bell(at - from + 2 * length * image) + bell(at + 1 + from + 2 * length * image);
  for (int distance = -3000; distance <= 3000; ++distance) total += bell(distance);
  return sum / total;
}

TEST(Blur, SpreadsAPointAsAGaussianBetweenMirrors) {
  const Frame point = frame_of({9, 61, 3}, [](int y, int x, int channel) { return y == 2 && x == 50 && channel == 1; });
  for (const double sigma : {0.4, 1.0, 2.9, 3.0, 8.0, 200.0}) {
    const Frame blurred = applied_to(models::blur({{"sigma", sigma}}), point);
    const Frame expected = frame_of(point.shape(), [&](int y, int x, int channel) {
      return channel == 1 ? mirrored_gaussian(y, 2, 9, sigma) * mirrored_gaussian(x, 50, 61, sigma) : 0;
    });
    for (std::size_t cell = 0; cell < point.shape().cells(); ++cell) {
      ASSERT_NEAR(blurred[cell], expected[cell], 1e-9) << "sigma " << sigma << ", " << cell_name(point.shape(), cell);
      ASSERT_GE(blurred[cell], 0);
    }
  }
}

TEST(Blur, KeepsAUniformFrameAndTendsToTheMean) {
  const Frame uniform = frame_of({5, 7}, [](int, int, int) { return 0.3; });
  for (const double sigma : {0.0, 1e-300, 1.5, 40.0})
    EXPECT_THAT(applied_to(models::blur({{"sigma", sigma}}), uniform).values(), testing::Each(0.3));
  EXPECT_NEAR(applied_to(models::blur({{"sigma", 1e9}}), numbered_cells({5, 7})).at(0, 0), 23, 1e-12);
}

TEST(CentreSurround, PassesACosineWithTheDifferenceOfTwoGains) {
  const double frequency = std::numbers::pi / 8;
  const Frame wave = frame_of({3, 32}, [&](int, int x, int) { return 5 + std::cos(frequency * (x + 0.5)); });
  const Frame out = applied_to(models::centre_surround({{"centre", 1.5}, {"surround", 4}, {"weight", 0.8}}), wave);
  const auto gain = [&](double sigma) { return std::exp(-std::pow(sigma * frequency, 2) / 2); };
  for (int x = 0; x < 32; ++x) EXPECT_NEAR(out.at(1, x), 1 + (gain(1.5) - 0.8 * gain(4)) * (wave.at(1, x) - 5), 1e-8);
}

TEST(Pool, UsesTheCellsThatARaggedBlockHas) {
  EXPECT_THAT(applied_to(models::pool({}), numbered_cells({3, 3})).values(), ElementsAre(5.5, 7, 20.5, 22));
  EXPECT_THAT(applied_to(models::pool({{"method", "sum"}}), numbered_cells({3, 3})).values(),
              ElementsAre(22, 14, 41, 22));
  EXPECT_THAT(applied_to(models::pool({{"size", 9}}), numbered_cells({3, 3, 3})).values(), ElementsAre(11, 111, 211));
}

TEST(Region, GivesACellOrAMean) {
  const Frame cells = numbered_cells({4, 6, 3});
  EXPECT_EQ(applied_to(models::pick({{"x", 5}, {"y", 2}, {"channel", 1}}), cells), Frame{125});
  EXPECT_EQ(applied_to(models::region_mean({}), cells), Frame{117.5});
  EXPECT_EQ(applied_to(models::region_mean({{"x", 1}, {"width", 2}, {"y", 2}, {"channel", 2}}), cells), Frame{226.5});
}

TEST(Region, MustLieInTheMosaic) {
  const Frame cells = numbered_cells({4, 6});
  const auto refusal = [&](const Model& stage) { return error_of([&] { applied_to(stage, cells); }); };
  EXPECT_EQ(refusal(models::pick({{"x", 6}})), "x = 6 is outside the mosaic of 6 x 4, where x goes from 0 to 5");
  EXPECT_THAT(refusal(models::pick({{"channel", 1}})), HasSubstr("channel = 1 is outside"));
  EXPECT_THAT(refusal(models::region_mean({{"y", 2}, {"height", 3}})), HasSubstr("y = 4 is outside"));
  EXPECT_THAT(refusal(models::region_mean({{"y", 9}})), HasSubstr("y = 9 is outside"));
}

}  // namespace
}  // namespace retinasc
