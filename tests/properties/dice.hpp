#pragma once

#include <cmath>
#include <cstdlib>
#include <numeric>
#include <random>
#include <retinasc/engine/parameters.hpp>

namespace retinasc {

/// The seeds of a property: 1 to `usual`, or to RETINASC_MORE_CASES times that, or RETINASC_CASE alone.
inline std::vector<int> property_seeds(int usual) {
  if (const char* seed = std::getenv("RETINASC_CASE")) return {std::stoi(seed)};
  const char* factor = std::getenv("RETINASC_MORE_CASES");
  std::vector<int> seeds(static_cast<std::size_t>(usual) * (factor != nullptr ? std::stoul(factor) : 1));
  std::iota(seeds.begin(), seeds.end(), 1);
  return seeds;
}

/// Draws that are the same with any standard library, which those of its distributions are not.
class Dice {
 public:
  explicit Dice(int seed) : bits_(seed) {}

  double uniform(double low, double high) { return low + (high - low) * static_cast<double>(bits_() >> 11) * 0x1p-53; }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  std::size_t below(std::size_t count) { return bits_() % count; }
  std::string one_of(const std::vector<std::string>& words) { return words[below(words.size())]; }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[below(left)]);
  }

  /// Up to 100 times off `usual`, or off 1 where that is 0, and inside `range`.
  double around(double usual, const Range& range = positive) {
    while (true)
      if (const double value = (usual == 0 ? 1 : usual) * log_uniform(0.01, 100); range.contains(value)) return value;
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace retinasc
