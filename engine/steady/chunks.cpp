#include "engine/steady/chunks.hpp"

namespace retinasc {

Chunks::Totals Chunks::run(const std::function<void(std::size_t)>& work, std::size_t sums) const {
  const std::size_t count = totals_.size();
#pragma omp parallel for schedule(static) num_threads(threads_) if (count > 2)
  for (std::size_t chunk = 0; chunk < count; ++chunk) work(chunk);
  Totals all{};
  for (const Totals& own : totals_)
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = i < sums ? all[i] + own[i] : std::max(all[i], own[i]);
  return all;
}

}  // namespace retinasc
