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

  /// `work(first, end)` returns the Totals of one chunk. Of these, the first `sums` are added, and of the others the
  /// largest is taken, or 0 if that is more.
  template <class Work>
  Totals reduce(std::size_t size, const Work& work, std::size_t sums = Totals{}.size()) {
    totals_.resize((size + length - 1) / length);
    const auto do_chunk = [&](std::size_t chunk) {
      totals_[chunk] = work(chunk * length, std::min(size, (chunk + 1) * length));
    };
    return run(std::cref(do_chunk), sums);
  }

 private:
  static constexpr std::size_t length = 2048;

  Totals run(const std::function<void(std::size_t)>& work, std::size_t sums) const;

  int threads_;
  std::vector<Totals> totals_;
};

}  // namespace retinasc
