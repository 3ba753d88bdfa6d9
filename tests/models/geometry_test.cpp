#include <cmath>
#include <numbers>
#include <retinasc/modules/stages.hpp>

#include "modules/scheduler/systemc_kernel.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

TEST(Geometry, FramesFromOutsideGetTheirScaleFromAResample) {
  const FreshKernel kernel;
  // Half a cosine across 2 deg, in the first of two channels.
  constexpr int width = 40;
  std::vector<double> values;
  for (int x = 0; x < width; ++x) values.insert(values.end(), {std::cos(std::numbers::pi * (x + 0.5) / width), 1});
  sc_core::sc_signal<Frame> light{"light", Frame{{1, width, 2}, values}};
  sc_core::sc_signal<Frame> scaled{"scaled"};
  sc_core::sc_signal<Frame> mixed{"mixed"};
  sc_core::sc_signal<Frame> blurred{"blurred"};
  Resample eye{"eye", {{"field", "2 deg"}}};
  Mix mix{"mix", {{"weights", "2 3"}}};
  SpatialStageOf<models::blur> blur{"blur", {{"sigma", "0.25 deg"}}};
  eye.in(light);
  eye.out(scaled);
  mix.in(scaled);
  mix.out(mixed);
  blur.in(mixed);
  blur.out(blurred);
  sc_core::sc_start(2, sc_core::SC_MS);
  const double gain = std::exp(-std::pow(0.25 * std::numbers::pi / 2, 2) / 2);
  ASSERT_EQ(blurred.read().shape(), (Shape{1, width}));
  for (int x = 0; x < width; ++x) EXPECT_NEAR(blurred.read().at(0, x), 3 + 2 * gain * light.read().at(0, x), 1e-8);
}

}  // namespace
}  // namespace retinasc
