#include "engine/sparse_lu.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace retinasc {

SparseLu::SparseLu(std::size_t size, std::span<const Partial> jacobian) : size_{size}, stored_{size} {
  // The places of the entries off the diagonal that are still to be eliminated.
  std::vector<std::map<std::size_t, std::size_t>> rows(size);
  std::vector<std::map<std::size_t, std::size_t>> columns(size);
  const auto place_of = [&](std::size_t row, std::size_t column) {
    if (row == column) return row;
    const auto [found, is_new] = rows[row].try_emplace(column, stored_);
    if (is_new) columns[column][row] = stored_++;
    return found->second;
  };
  for (const Partial& entry : jacobian) places_.push_back(place_of(entry.row, entry.column));

  // Markowitz's rule: next comes the pivot that can fill in the fewest entries.
  std::vector<std::size_t> left(size);
  std::iota(left.begin(), left.end(), 0);
  const auto fill = [&](std::size_t i) { return rows[i].size() * columns[i].size(); };
  while (!left.empty()) {
    const auto best = std::min_element(left.begin(), left.end(), [&](auto a, auto b) { return fill(a) < fill(b); });
    Pivot pivot{*best};
    left.erase(best);
    for (const auto& [row, place] : columns[pivot.index]) {
      pivot.column.push_back({row, place});
      rows[row].erase(pivot.index);
    }
    for (const auto& [column, place] : rows[pivot.index]) {
      pivot.row.push_back({column, place});
      columns[column].erase(pivot.index);
    }
    for (const Link& below : pivot.column)
      for (const Link& right : pivot.row) pivot.targets.push_back(place_of(below.index, right.index));
    pivots_.push_back(std::move(pivot));
  }
}

}  // namespace retinasc
