#include "engine/steady/chunks.hpp"

namespace retinasc {

void Chunks::for_each_chunk(const std::function<void(std::size_t)>& work) const {
  const std::size_t count = totals_.size();
#pragma omp parallel for schedule(static) num_threads(threads_) if (count > 2)
  for (std::size_t chunk = 0; chunk < count; ++chunk) work(chunk);
}

}  // namespace retinasc
