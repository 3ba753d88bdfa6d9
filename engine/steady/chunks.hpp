#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

namespace retinasc {

/// Shares long loops among threads, in chunks of a fixed length. What the chunks return is combined in their order, so
/// no result depends on the number of threads.
class Chunks {
 public:
  using Totals = std::array<double, 8>;

  explicit Chunks(int threads) : threads_{threads} {}

  /// `work(first, end)` returns the Totals of one chunk.
  template <class Work, class Combine = std::plus<>>
  Totals reduce(std::size_t size, const Work& work, Combine combine = {}) {
    totals_.resize((size + length - 1) / length);
    const auto do_chunk = [&](std::size_t chunk) {
      totals_[chunk] = work(chunk * length, std::min(size, (chunk + 1) * length));
    };
    for_each_chunk(std::cref(do_chunk));
    Totals all{};
    for (const Totals& own : totals_) std::transform(all.begin(), all.end(), own.begin(), all.begin(), combine);
    return all;
  }

 private:
  static constexpr std::size_t length = 2048;

  void for_each_chunk(const std::function<void(std::size_t)>& work) const;

  int threads_;
  std::vector<Totals> totals_;
};

}  // namespace retinasc
