#include "engine/numerics/sparse_lu.hpp"

#include "engine/symbolic/elimination.hpp"

namespace retinasc {

SparseLu::SparseLu(std::size_t size, std::span<const Partial> jacobian) : size_{size} {
  Elimination pattern{size, jacobian};
  places_.reserve(jacobian.size());
  for (const Partial& entry : jacobian) places_.push_back(pattern.place_of(entry.row, entry.column));
  while (!pattern.done()) {
    Pivot pivot{pattern.next_pivot()};
    for (const auto& [row, place] : pattern.column(pivot.index)) pivot.column.push_back({row, place});
    for (const auto& [column, place] : pattern.row(pivot.index)) pivot.row.push_back({column, place});
    pivot.targets = pattern.eliminate(pivot.index);
    pivots_.push_back(std::move(pivot));
  }
  stored_ = pattern.places();
}

std::size_t SparseLu::products() const {
  std::size_t count = 0;
  for (const Pivot& pivot : pivots_) count += pivot.targets.size();
  return count;
}

}  // namespace retinasc
