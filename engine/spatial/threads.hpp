#pragma once

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <utility>
#include <vector>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

// What the threads that work on a mosaic have in common.
namespace retinasc {

/// How many threads repay one pass over so many cells. `wanted` is as in Options.
inline int threads_for(std::size_t cells, int wanted) {
  constexpr std::size_t least_share = 2048;
  return static_cast<int>(std::clamp<std::size_t>(cells / least_share, 1, wanted > 0 ? wanted : omp_get_max_threads()));
}

/// A decaying float soon becomes denormal, and then costs a hundred times as much. This makes it 0 instead.
class DenormalsAsZero {
 public:
#if defined(__x86_64__)
  DenormalsAsZero() { _mm_setcsr(before_ | 0x8040); }
  DenormalsAsZero(const DenormalsAsZero&) = delete;
  DenormalsAsZero& operator=(const DenormalsAsZero&) = delete;
  ~DenormalsAsZero() { _mm_setcsr(before_); }

 private:
  unsigned before_ = _mm_getcsr();
#endif
};

/// One of the threads that do a job together.
struct Teammate {
  std::size_t index = 0;
  std::size_t count = 1;

  /// The first and the end of its part of some things. A thread that keeps its rows keeps them in its cache.
  std::pair<std::size_t, std::size_t> share_of(std::size_t things) const {
    return {things * index / count, things * (index + 1) / count};
  }

  void wait_for_others() const {
    if (count == 1) return;
#pragma omp barrier
  }
};

/// Calls `work` on each thread. One thread does without OpenMP, which would cost it several microseconds.
template <class Work>
void as_team(int threads, const Work& work) {
  const auto join = [&work](std::size_t index, std::size_t count) {
    [[maybe_unused]] const DenormalsAsZero guard;
    work(Teammate{index, count});
  };
  if (threads <= 1) return join(0, 1);
#pragma omp parallel num_threads(threads)
  join(omp_get_thread_num(), omp_get_num_threads());
}

/// Calls `work` once for each number below `count`. A thread begins with its own share, and then takes what the others
/// have not reached, from the far end.
template <class Work>
void share_out(std::size_t count, int threads, const Work& work) {
  thread_local std::vector<unsigned char> flags;
  flags.assign(count, 0);
  as_team(static_cast<int>(std::min<std::size_t>(threads, count)), [&, taken = flags.data()](Teammate self) {
    const auto take = [&](std::size_t index) {
      if (self.count == 1 || std::atomic_ref{taken[index]}.exchange(1, std::memory_order_relaxed) == 0) work(index);
    };
    const auto [first, end] = self.share_of(count);
    for (std::size_t index = first; index < end; ++index) take(index);
    for (std::size_t behind = 1; behind <= count - (end - first); ++behind) take((first + count - behind) % count);
  });
}

}  // namespace retinasc
