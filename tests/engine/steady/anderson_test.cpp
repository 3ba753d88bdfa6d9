#include "engine/steady/anderson.hpp"

#include <numbers>

#include "engine/steady/spatial_loop.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

/// A ring of cells that gap junctions couple, with a light that is made so that a known pattern is its root.
class CoupledRing {
 public:
  static constexpr std::size_t cells = 10'000;

  explicit CoupledRing(double gain) : gain_{gain} {
    for (std::size_t i = 0; i < cells; ++i) root.push_back(std::sin(static_cast<double>(i * i % 1009)));
    for (std::size_t i = 0; i < cells; ++i) light_.push_back(root[i] - current(root, i));
  }

  template <class Values>
  double image(const Values& x, std::size_t i) const {
    return light_[i] + current(x, i);
  }

  template <class Real>
  std::vector<Real> solve(int rounds, int threads) const {
    Anderson<Real> anderson{cells, threads};
    std::vector<Real> x(cells);
    std::vector<Real> step(cells);
    for (int round = 0; round < rounds; ++round) {
      for (std::size_t i = 0; i < cells; ++i) step[i] = static_cast<Real>(image(x, i) - x[i]);
      anderson.step(step);
      for (std::size_t i = 0; i < cells; ++i) x[i] += step[i];
    }
    return x;
  }

  template <class Real>
  double error_of(const std::vector<Real>& x) const {
    double squares = 0;
    for (std::size_t i = 0; i < cells; ++i) squares += std::pow(x[i] - root[i], 2);
    return std::sqrt(squares / cells);
  }

  std::vector<double> root;

 private:
  template <class Values>
  double current(const Values& x, std::size_t i) const {
    return gain_ / 4 * (double{x[(i + 1) % cells]} + x[(i + cells - 1) % cells] - 2.0 * x[i]);
  }

  double gain_;
  std::vector<double> light_;
};

// Conjugate residuals gain a factor of e in every sqrt(gain) / 2 rounds, where damped iteration needs gain / 2.
TEST(Anderson, NeedsRoundsOnlyAsTheRootOfTheGain) {
  const CoupledRing ring{1000};
  EXPECT_LT(ring.error_of(ring.solve<double>(400, 1)), 1e-9);
  EXPECT_LT(ring.error_of(ring.solve<float>(250, 1)), 1e-4);
}

TEST(Anderson, GivesTheSameBitsOnAnyThreads) {
  const CoupledRing ring{100};
  EXPECT_EQ(ring.solve<double>(20, 1), ring.solve<double>(20, 3));
  EXPECT_EQ(ring.solve<float>(20, 1), ring.solve<float>(20, 2));
}

/// A loop of one number.
struct SettledNumber {
  SettledNumber(double first, const std::function<double(double)>& g) : value{first} {
    SpatialLoop loop{{std::span{&value, 1}}, {1e-12, 1e-8}, 1};
    settled = !loop.solve([&] {
      ++rounds;
      loop.image(0)[0] = g(value);
      return true;
    });
  }

  double value;
  bool settled = false;
  int rounds = 0;
};

TEST(SpatialLoop, SettlesAGainControlInAFewRounds) {
  const SettledNumber found{0, [](double u) { return std::pow(405 * 2 / (5 + 100 * u), 2); }};
  EXPECT_NEAR(found.value, 4, 1e-10);
  EXPECT_LT(found.rounds, 12);
}

TEST(SpatialLoop, LeavesAnUnstableRootForAStableOne) {
  const SettledNumber found{1e-3, [](double u) { return 2 * u / std::sqrt(1 + u * u); }};
  EXPECT_NEAR(found.value, std::numbers::sqrt3, 1e-10);
}

TEST(SpatialLoop, GetsPastGuessesThatHaveNoImage) {
  EXPECT_NEAR((SettledNumber{0, [](double u) { return 2 / u; }}.value), std::numbers::sqrt2, 1e-10);
  EXPECT_NEAR((SettledNumber{0, [](double u) { return u > 4   ? NAN
                                                      : u < 2 ? 2 + 5 * u
                                                              : 12 - 3 * u; }}.value), 3,
              1e-10);
}

TEST(SpatialLoop, ReachesARootOfZero) {
  const SettledNumber found{5, [](double u) { return u / 2; }};
  EXPECT_TRUE(found.settled);
  EXPECT_NEAR(found.value, 0, 1e-20);
}

TEST(SpatialLoop, SaysWhenItDoesNotSettleAndOpensTheLoop) {
  for (const SettledNumber& found : {SettledNumber{0, [](double u) { return u < 0.5 ? 1 : 0; }},
                                     SettledNumber{0, [](double u) { return 1 + 2 * u; }}}) {
    EXPECT_FALSE(found.settled);
    EXPECT_EQ(found.value, 0);
  }
}

}  // namespace
}  // namespace retinasc
