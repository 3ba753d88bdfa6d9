// The inner loops of the spatial stages. The library has them for any processor, and compiles this file's text again at
// run time for the one that it finds. So it may include no header.
#ifndef RETINASC_ROW_LOOPS_HPP
#define RETINASC_ROW_LOOPS_HPP

namespace retinasc::rows {

using Size = decltype(sizeof 0);

/// The loops make this many rows at once, so that each value that they load serves several sums.
inline constexpr Size together = 4;

/// They may read, and in a Strip also write, this far past the end of a row.
inline constexpr Size overrun_bytes = 256;

/// `together` rows of scratch.
template <class Real>
struct Strip {
  Real* first;
  Size stride;
};

/// The largest magnitudes among some new values, and among their differences from the old. NaN counts as largest.
struct Sizes {
  double value = 0;
  double change = 0;
};

struct Bounds {
  double low = -__builtin_huge_val();
  double high = __builtin_huge_val();
};

/// The values of a row that one vector of results reads. Each has a vector of weights, from the place `weights` on.
struct Window {
  Size first;
  Size count;
  Size weights;
};

template <class Real>
struct Loops {
  Size width;  ///< of a vector
  /// Makes each row of `out` a weighted sum of `count` rows of `in`, or adds that to it. The weights go by row of `in`.
  void (*combine)(const Real* in, Size stride, Size count, const Real* weights, Strip<Real> out, Size length, bool add);
  /// The same along each row, with a window for each vector of `out`.
  void (*slide)(Strip<Real> in, const Window* windows, const Real* weights, Strip<Real> out, Size length, bool add);
  /// Puts `count` rows of a strip one after another in `out`, within the bounds.
  Sizes (*store)(Strip<Real> in, Size count, Real* out, Size length, Bounds bounds);
  /// The least and the greatest value.
  Bounds (*bounds)(const Real* values, Size length);
  /// Replaces the first four of five planes by weighted sums of five values: the first less the last, and the others.
  /// The weights go by result.
  void (*mix)(Real* const* planes, const Real* weights, Size first, Size end);
};

// NOLINTBEGIN(modernize-avoid-c-arrays): there are no headers here.

/// `Whole` is the signed integer of the size of `Real`, and `bytes` the size of a vector.
template <class Real, class Whole, Size bytes>
class VectorLoops {
  using V [[gnu::vector_size(bytes), gnu::aligned(sizeof(Real)), gnu::may_alias]] = Real;
  using Bits [[gnu::vector_size(bytes)]] = Whole;
  static constexpr Size width = bytes / sizeof(Real);
  /// Vectors of a row that are summed at once. Only processors with the widest vectors have 32 registers.
  static constexpr Size across = bytes == 64 ? 4 : 2;

  static V load(const Real* values) { return *reinterpret_cast<const V*>(values); }
  static void put(Real* values, V v) { *reinterpret_cast<V*>(values) = v; }

  static void combine(const Real* in, Size stride, Size count, const Real* weights, Strip<Real> out, Size length,
                      bool add) {
    const bool is_long = length > 512;
    for (Size x = 0; x < length; x += across * width) {
      V sums[together * across];
      const auto place = [&](Size i) { return out.first + i / across * out.stride + x + i % across * width; };
#pragma GCC unroll 16
      for (Size i = 0; i < together * across; ++i) sums[i] = add ? load(place(i)) : V{};
      for (Size j = 0; j < count; ++j) {
        V values[across];
#pragma GCC unroll 4
        for (Size i = 0; i < across; ++i) values[i] = load(in + j * stride + x + i * width);
          // The processor cannot foresee so many long rows at once.
#pragma GCC unroll 4
        for (Size i = 0; is_long && i < across; ++i) __builtin_prefetch(in + j * stride + x + (2 * across + i) * width);
#pragma GCC unroll 16
        for (Size i = 0; i < together * across; ++i) sums[i] += weights[j * together + i / across] * values[i % across];
      }
#pragma GCC unroll 16
      for (Size i = 0; i < together * across; ++i) put(place(i), sums[i]);
    }
  }

  // A vector that is loaded off its boundary costs several products. So each value is spread over a whole vector
  // instead.
  static void slide(Strip<Real> in, const Window* windows, const Real* weights, Strip<Real> out, Size length,
                    bool add) {
    for (Size x = 0; x < length; x += width, ++windows) {
      V sums[2 * together] = {};
      const Real* values[together];
#pragma GCC unroll 4
      for (Size row = 0; row < together; ++row) values[row] = in.first + row * in.stride + windows->first;
      const Real* own = weights + windows->weights;
      const auto take = [&](Size count) __attribute__((always_inline)) {
#pragma GCC unroll 4
        for (Size i = 0; i < count; ++i) {
          const V weight = load(own + i * width);
#pragma GCC unroll 4
          for (Size row = 0; row < together; ++row) sums[i % 2 * together + row] += values[row][i] * weight;
        }
        own += count * width;
#pragma GCC unroll 4
        for (const Real*& row : values) {
          row += count;
          asm("" : "+r"(row));  // An address with an index would cost each product a second operation.
        }
      };
      for (Size left = windows->count % 4; left > 0; --left) take(1);
      for (Size left = windows->count / 4; left > 0; --left) take(4);
#pragma GCC unroll 4
      for (Size row = 0; row < together; ++row) {
        Real* place = out.first + row * out.stride + x;
        put(place, (add ? load(place) + sums[row] : sums[row]) + sums[together + row]);
      }
    }
  }

  /// As whole numbers, magnitudes keep their order, and NaN comes after them all.
  static Bits larger(Bits largest, V v) {
    const Bits size = reinterpret_cast<Bits>(v) & ~reinterpret_cast<Bits>(-V{});
    return largest < size ? size : largest;
  }

  static double largest_of(Bits sizes) {
    Whole largest = 0;
    for (Size i = 0; i < width; ++i) largest = largest < sizes[i] ? sizes[i] : largest;
    return __builtin_bit_cast(Real, largest);
  }

  static Sizes store(Strip<Real> in, Size count, Real* out, Size length, Bounds bounds) {
    const V low = static_cast<Real>(bounds.low) - V{};
    const V high = static_cast<Real>(bounds.high) - V{};
    Bits value{};
    Bits change{};
    const auto taken = [&](V v, V old) {
      v = v < low ? low : v;
      v = high < v ? high : v;
      value = larger(value, v);
      change = larger(change, v - old);
      return v;
    };
    for (const Real* row = in.first; count-- > 0; row += in.stride, out += length) {
      Size x = 0;
      for (; x + width <= length; x += width) put(out + x, taken(load(row + x), load(out + x)));
      // The last vector overlaps the one before it, whose values then show no change.
      if (x < length && length >= width)
        put(out + length - width, taken(load(row + length - width), load(out + length - width)));
      for (; x < length && length < width; ++x) out[x] = taken(row[x] - V{}, out[x] - V{})[0];
    }
    return {largest_of(value), largest_of(change)};
  }

  static Bounds bounds(const Real* values, Size length) {
    V low = values[0] - V{};
    V high = low;
    const auto take = [&](V v) {
      low = v < low ? v : low;
      high = high < v ? v : high;
    };
    Size x = 0;
    for (; x + width <= length; x += width) take(load(values + x));
    for (; x < length; ++x) take(values[x] - V{});
    Bounds found{low[0], high[0]};
    for (Size i = 1; i < width; ++i)
      found = {low[i] < found.low ? low[i] : found.low, found.high < high[i] ? high[i] : found.high};
    return found;
  }

  static void mix(Real* const* planes, const Real* weights, Size first, Size end) {
    for (Size x = first; x < end; x += width) {
      V old[5];
#pragma GCC unroll 5
      for (Size j = 0; j < 5; ++j) old[j] = load(planes[j] + x);
      old[0] -= old[4];
#pragma GCC unroll 4
      for (Size i = 0; i < 4; ++i) {
        const Real* w = weights + 5 * i;
        put(planes[i] + x, w[0] * old[0] + w[1] * old[1] + w[2] * old[2] + w[3] * old[3] + w[4] * old[4]);
      }
    }
  }

 public:
  static constexpr Loops<Real> loops{width, combine, slide, store, bounds, mix};
};

// NOLINTEND(modernize-avoid-c-arrays)

struct BothLoops {
  Loops<float> of_floats;
  Loops<double> of_doubles;
};

template <Size bytes>
inline constexpr BothLoops loops_with{VectorLoops<float, int, bytes>::loops,
                                      VectorLoops<double, long long, bytes>::loops};

/// The quickest that there are.
template <class Real>
const Loops<Real>& loops();
template <>
const Loops<float>& loops();
template <>
const Loops<double>& loops();

}  // namespace retinasc::rows

#endif
