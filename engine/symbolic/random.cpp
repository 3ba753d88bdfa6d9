#include "engine/symbolic/random.hpp"

#include <Random123/philox.h>

#include <bit>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>

#include "engine/symbolic/ziggurat.hpp"

namespace retinasc::random {
namespace {

std::uint64_t philox(std::uint64_t key, std::uint64_t first, std::uint64_t second) {
  return r123::Philox2x64{}({{first, second}}, {{key}})[0];
}

/// The further bits that a rejection sampler asks for.
class SubStream {
 public:
  using result_type = std::uint64_t;
  explicit SubStream(double uniform) : key_{std::bit_cast<std::uint64_t>(uniform)} {}
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()() { return philox(key_, count_++, 0); }

 private:
  std::uint64_t key_;
  std::uint64_t count_ = 0;
};

/// Above this, a double can no longer count, and the samplers' integers could overflow.
constexpr double largest_count = 9e15;

}  // namespace

double stream_key(std::uint64_t seed, std::string_view module, std::size_t draw) {
  std::uint64_t key = philox(seed, draw, module.size());
  for (const char letter : module) key = philox(key, static_cast<unsigned char>(letter), 0);
  return static_cast<double>(key >> 11);
}

double uniform(double key, double tick, double cell) {
  const auto whole = [](double value) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(value)); };
  return (static_cast<double>(static_cast<std::int64_t>(philox(whole(key), whole(tick), whole(cell)) >> 12)) + 0.5) *
         0x1p-52;
}

double normal(double uniform) {
  SubStream stream{uniform};
  return boost::random::normal_distribution<>{}(stream);
}

const double* ziggurat_widths() { return boost::random::detail::normal_table<double>::table_x; }

double poisson(double mean, double uniform) {
  if (!(mean >= 0 && mean <= largest_count)) return NAN;
  if (uniform <= 1 - mean) return 0;  // exp(-mean) is larger still, and in dim light this is the usual case.
  if (mean < 30) {
    double count = 0;
    for (double chance = std::exp(-mean); uniform > chance && chance > 0; chance *= mean / ++count) uniform -= chance;
    return count;
  }
  SubStream stream{uniform};
  return static_cast<double>(boost::random::poisson_distribution<std::int64_t>{mean}(stream));
}

double binomial(double trials, double probability, double uniform) {
  if (!(trials >= 0 && trials <= largest_count && probability >= 0 && probability <= 1)) return NAN;
  if (trials < 0.5) return 0;
  SubStream stream{uniform};
  return static_cast<double>(
      boost::random::binomial_distribution<std::int64_t>{std::llround(trials), probability}(stream));
}

}  // namespace retinasc::random
