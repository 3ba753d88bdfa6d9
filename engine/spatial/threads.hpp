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

/// The first and the end of this thread's part of `count` things. A thread that keeps its rows keeps them in its cache.
inline std::pair<std::size_t, std::size_t> own_share(std::size_t count) {
  const std::size_t thread = omp_get_thread_num();
  const std::size_t threads = omp_get_num_threads();
  return {count * thread / threads, count * (thread + 1) / threads};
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

/// Calls `work` once for each number below `count`. A thread begins with its own share, and then takes what the others
/// have not reached, from the far end.
template <class Work>
void share_out(std::size_t count, int threads, const Work& work) {
  threads = static_cast<int>(std::min<std::size_t>(threads, count));
  thread_local std::vector<unsigned char> flags;
  flags.assign(count, 0);
  unsigned char* const taken = flags.data();
#pragma omp parallel num_threads(threads) if (threads > 1)
  {
    [[maybe_unused]] const DenormalsAsZero guard;
    const auto take = [&](std::size_t index) {
      if (std::atomic_ref{taken[index]}.exchange(1, std::memory_order_relaxed) == 0) work(index);
    };
    const auto [first, end] = own_share(count);
    for (std::size_t index = first; index < end; ++index) take(index);
    for (std::size_t behind = 1; behind <= count - (end - first); ++behind) take((first + count - behind) % count);
  }
}

}  // namespace retinasc
