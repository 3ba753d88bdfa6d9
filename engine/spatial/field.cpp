#include "engine/spatial/field.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>

#include "engine/spatial/row_loops.hpp"

namespace retinasc {
namespace {

constexpr std::size_t huge_page = 2 << 20;

/// They spare most of the page faults, and the misses in translating addresses. The system may say no.
void ask_for_huge_pages([[maybe_unused]] void* first, [[maybe_unused]] std::size_t size) {
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, first, size) != nullptr)
    madvise(first, size / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

template <class From, class To>
void convert_cells(const From* __restrict from, To* __restrict to, std::size_t count) {
  // At -O2, GCC vectorises only a loop that it knows to leave no remainder.
  const std::size_t bulk = count / 8 * 8;
  for (std::size_t i = 0; i < bulk; ++i) to[i] = static_cast<To>(from[i]);
  for (std::size_t i = bulk; i < count; ++i) to[i] = static_cast<To>(from[i]);
}

template <class To>
void copy_cells(const Field& from, To* to) {
  if (from.single())
    convert_cells(static_cast<const float*>(from.data()), to, from.shape().cells());
  else
    convert_cells(static_cast<const double*>(from.data()), to, from.shape().cells());
}

}  // namespace

Plane::Plane(const Shape& shape, bool single) : shape_{shape}, single_{single} {
  constexpr std::size_t cache_line = 64;
  const std::size_t used = shape.cells() * (single ? sizeof(float) : sizeof(double));
  const std::size_t size = (used / cache_line + 1) * cache_line + rows::overrun_bytes;
  // Planes that are read together must not begin at the same place in a page, or they would share one set of the cache.
  static std::atomic<std::size_t> made;
  const std::size_t skew = size > 4096 ? made++ * 5 % 64 * cache_line : 0;
  bytes_.reset(std::aligned_alloc(cache_line, skew + size));
  if (!bytes_) throw std::bad_alloc{};
  first_ = static_cast<char*>(bytes_.get()) + skew;
  if (size > huge_page) ask_for_huge_pages(first_, size);
  std::memset(data(), 0, size);
}

void Plane::Free::operator()(void* bytes) const { std::free(bytes); }

void Plane::fill(double value) {
  if (single_)
    std::fill_n(static_cast<float*>(data()), shape_.cells(), static_cast<float>(value));
  else
    std::fill_n(static_cast<double*>(data()), shape_.cells(), value);
}

void Plane::assign(const Plane& other) {
  std::memcpy(data(), other.data(), shape_.cells() * (single_ ? sizeof(float) : sizeof(double)));
}

Frame Field::frame() const {
  if (!plane_) return frame_;
  std::vector<double> values(shape().cells());
  copy_cells(*this, values.data());
  return {shape(), std::move(values)};
}

void Field::copy_to(Plane& to) const {
  if (to.single())
    copy_cells(*this, static_cast<float*>(to.data()));
  else
    copy_cells(*this, static_cast<double*>(to.data()));
}

std::shared_ptr<Plane> PlanePool::take() {
  for (const std::shared_ptr<Plane>& plane : planes_)
    if (plane.use_count() == 1) return plane;
  return planes_.emplace_back(std::make_shared<Plane>(shape_, single_));
}

}  // namespace retinasc
