// The draws of engine/symbolic/random.cpp, for a whole tile at once. It follows kernel_prelude.inc.
//
// Each lane gets exactly what the scalar function would give it. The random bits are the same. The arithmetic after
// them rounds differently, but a count depends only on the side of each boundary on which a number falls. So a lane
// that comes within a margin of a boundary, or takes a rare branch, is marked with NaN, and the scalar function then
// draws for it.

// What the host gives; see LaneNumbers.
struct Samplers {
  double (*normal)(double uniform);
  double (*poisson)(double mean, double uniform);
  double (*binomial)(double trials, double probability, double uniform);
  const double* layer_widths;  // of the normal's ziggurat
};

namespace draws {

#define EACH(i, count) _Pragma("GCC unroll 8") for (Size i = 0; i < count; ++i)
#define OUT_OF_LINE __attribute__((unused, noinline)) static

// Unlike V these are aligned, which a template takes for granted of any vector that it gets by reference.
typedef Real Reals __attribute__((vector_size(BYTES)));
typedef unsigned long long Word;
typedef Word Words __attribute__((vector_size(BYTES)));
typedef Word LaneSet;  // a bit for each lane of the tile

constexpr Size lanes = vectors * width;
constexpr Size group_width = BYTES / sizeof(double);
constexpr Size groups = lanes / group_width;
static_assert(lanes <= 64);
constexpr double undecided = __builtin_nan("");

// A number for each lane, in the kernel's precision and in double precision.
struct Tile {
  Reals vector[vectors];
  INLINE Real operator[](Size lane) const { return vector[lane / width][lane % width]; }
};
union WideTile {
  Doubles group[groups];
  Wide vector[vectors];
  double lane[lanes];
};

INLINE WideTile widened(const Tile& x) {
  WideTile wide;
  EACH(i, vectors) wide.vector[i] = __builtin_convertvector(x.vector[i], Wide);
  return wide;
}
INLINE Tile narrowed(const WideTile& wide) {
  Tile x;
  EACH(i, vectors) x.vector[i] = __builtin_convertvector(wide.vector[i], V);
  return x;
}

// The lanes in which a < b.
template <class T>
INLINE LaneSet where_less(T a, T b) {
#if AVX512
  if constexpr (sizeof a[0] == 4) return __builtin_ia32_cmpps512_mask(a, b, 17, -1, 4);
  else return __builtin_ia32_cmppd512_mask(a, b, 17, -1, 4);
#elif AVX
  if constexpr (sizeof a[0] == 4) return __builtin_ia32_movmskps256((T)(a < b));
  else return __builtin_ia32_movmskpd256((T)(a < b));
#elif SSE
  if constexpr (sizeof a[0] == 4) return __builtin_ia32_movmskps((T)(a < b));
  else return __builtin_ia32_movmskpd((T)(a < b));
#else
  LaneSet set = 0;
  for (Size i = 0; i < sizeof a / sizeof a[0]; ++i) set |= LaneSet{a[i] < b[i]} << i;
  return set;
#endif
}
template <class T, Size n>
INLINE LaneSet where_undecided(const T (&counts)[n]) {
  LaneSet decided = 0;
  EACH(i, n) decided |= where_less(T{} - 1, counts[i]) << (i * lanes / n);
  return ~decided & (~LaneSet{} >> (64 - lanes));
}
INLINE Size take_first(LaneSet& set) {
  const Size lane = __builtin_ctzll(set);
  set &= set - 1;
  return lane;
}

INLINE Doubles all(double x) { return x - Doubles{}; }
INLINE Doubles least(Doubles a, Doubles b) { return a < b ? a : b; }

// Philox2x64-10, from Salmon, Moraes, Dror and Shaw (2011). It replaces `first` by the first word of the result.
constexpr Word philox_multiplier = 0xD2B74407B1CE6E93, philox_key_step = 0x9E3779B97F4A7C15;
#if AVX512 || !defined(__SIZEOF_INT128__)
INLINE Words product_of_low_halves(Words a, Words b) {
#if AVX512
  asm("vpmuludq %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
  return a;
#else
  return (a & 0xFFFFFFFF) * (b & 0xFFFFFFFF);
#endif
}
// The low halves of two words, as one word.
INLINE Words joined(Words high, Words low) {
#if AVX512
  asm("vpshufd $0xA0, %1, %0%{%2%}" : "+v"(low) : "v"(high), "Yk"((unsigned short)0xAAAA));
  return low;
#else
  return high << 32 | (low & 0xFFFFFFFF);
#endif
}
INLINE void philox_round(Words key, Words& first, Words& second) {
  const Words by_low = philox_multiplier - Words{}, by_high = by_low >> 32, high = first >> 32;
  const Words bottom = product_of_low_halves(first, by_low);
  const Words cross = product_of_low_halves(high, by_low) + (bottom >> 32);
  const Words middle = product_of_low_halves(first, by_high) + cross;
  const Words top = product_of_low_halves(high, by_high) + (middle >> 32);
  first = (middle < cross ? top + (Word{1} << 32) : top) ^ key ^ second;
  second = joined(middle, bottom);
}
template <Size n>
INLINE void philox(const Words (&key)[n], Words (&first)[n], Words (&second)[n]) {
  // The first round stands apart, so that the compiler computes it once if all the vectors share their first word.
  EACH(i, n) philox_round(key[i], first[i], second[i]);
  Words step{};
  _Pragma("GCC unroll 3") for (int round = 1; round < 10; ++round) {
    step += philox_key_step;
    EACH(i, n) philox_round(key[i] + step, first[i], second[i]);
  }
}
#else
// Narrower vectors are no quicker than the scalar multiplier.
template <Size n>
INLINE void philox(const Words (&key)[n], Words (&first)[n], Words (&second)[n]) {
  for (Size i = 0; i < n; ++i) {
    Word a[group_width], b[group_width];
    EACH(lane, group_width) a[lane] = first[i][lane], b[lane] = second[i][lane];
    _Pragma("GCC unroll 10") for (Word round = 0; round < 10; ++round) EACH(lane, group_width) {
      const unsigned __int128 product = (unsigned __int128)a[lane] * philox_multiplier;
      a[lane] = Word(product >> 64) ^ (key[i][lane] + round * philox_key_step) ^ b[lane];
      b[lane] = Word(product);
    }
    EACH(lane, group_width) first[i][lane] = a[lane];
  }
}
#endif

// The top 52 bits, as the middle of one of as many equal parts of (0, 1).
INLINE Doubles share_of(Words bits) { return (Doubles)(bits >> 12 | 0x3FF0000000000000) - (1 - 0x1p-53); }

// A key or a tick is a double if all lanes share it, and otherwise a Tile of doubles.
INLINE Words whole(double x, Size) { return (Word)(long long)x - Words{}; }
#if !SINGLE
INLINE Words whole(const Tile& x, Size i) { return (Words) __builtin_convertvector(x.vector[i], Bits); }
#endif

// random::uniform, for the cells from `cell` on. Without `own_streams`, every lane draws as cell 0 does.
template <bool own_streams, class Key, class Tick>
OUT_OF_LINE WideTile uniforms(Key key, Tick tick, Size cell) {
  Words keys[groups], first[groups], second[groups], places;
  EACH(lane, group_width) places[lane] = lane;
  EACH(i, groups) {
    keys[i] = whole(key, i);
    first[i] = whole(tick, i);
    second[i] = own_streams ? places + (cell + i * group_width) : Words{};
  }
  philox(keys, first, second);
  WideTile result;
  EACH(i, groups) result.group[i] = share_of(first[i]);
  return result;
}

// The first word of the stream that each uniform names.
struct FirstWords {
  Words group[groups];
};
OUT_OF_LINE FirstWords first_words(const WideTile& uniform) {
  Words keys[groups], second[groups] = {};
  FirstWords words{};
  EACH(i, groups) keys[i] = (Words)uniform.group[i];
  philox(keys, words.group, second);
  return words;
}

INLINE Tile uniform(const Samplers*, const WideTile& uniform) { return narrowed(uniform); }

// The ziggurat of Marsaglia and Tsang (2000), for the 97 % of points that fall where a layer is wholly under the curve.
// The scalar sampler takes the sign from bit 0, the layer from bits 1 to 7, and the point from the rest but bit 11.
OUT_OF_LINE Tile normal(const Samplers* scalar, const WideTile& uniform) {
  const FirstWords words = first_words(uniform);
  WideTile result;
  LaneSet outside = 0;
  EACH(i, groups) {
    const Words bits = words.group[i];
    Doubles own, above;
    EACH(lane, group_width) {
      const double* layer = scalar->layer_widths + (bits[lane] >> 1 & 127);
      own[lane] = layer[0], above[lane] = layer[1];
    }
    const Doubles coarse = (Doubles)(bits >> 12 | 0x3FF0000000000000) - 1;
    const Doubles fine = (Doubles)((bits & 0x700) | 0x3FF0000000000000) - 1;
    const Doubles x = (coarse + fine * 0x1p-12) * own;
    outside |= (where_less(x, above) ^ ((1 << group_width) - 1)) << (i * group_width);
    result.group[i] = (Doubles)((Words)x | ~bits << 63);
  }
  while (outside != 0) {
    const Size lane = take_first(outside);
    result.lane[lane] = scalar->normal(uniform.lane[lane]);
  }
  return narrowed(result);
}

// Inversion gives up at this count. Its terms are x^k / k!, where x is in units of 16 so that a float holds each factor.
constexpr int most_terms = 96;
template <class Number>
struct Terms {
  Number factor[most_terms + 1] = {}, count[most_terms + 1] = {};
  constexpr Terms() {
    double own = 1;
    for (int k = 1; k <= most_terms; ++k) factor[k] = own *= 16.0 / k, count[k] = k;
  }
};
template <class Number>
constexpr Terms<Number> terms;

// Inversion: counts how many chances can be taken from `rest`, which begins as a uniform. `power` begins as the chance
// of 0, and that of k is 16 ratio(i, k) / k times the one before. `margin` is twice the rounding of their sum, or more.
template <class Number, class T, Size n, class Ratio>
INLINE void invert(T (&rest)[n], T (&power)[n], Ratio ratio, Number margin, T (&count)[n]) {
  T last[n];  // the count, plus what was left before its own chance was taken, which is under 1/2
  EACH(i, n) rest[i] += margin - power[i], last[i] = T{} + Number(0.5);
  for (Size k = 1; k <= most_terms; k += 4) {
    T largest{};
    EACH(i, n) largest = rest[i] > largest ? rest[i] : largest;
    if (where_less(T{} + 2 * margin, largest) == 0) break;
    EACH(step, 4) EACH(i, n) {
      last[i] = rest[i] > 0 ? rest[i] + terms<Number>.count[k + step] : last[i];
      power[i] *= ratio(i, terms<Number>.count[k + step]);
      rest[i] -= power[i] * terms<Number>.factor[k + step];
    }
  }
  EACH(i, n) {
    const T whole = BY_LANE(floor, last[i]);
    count[i] = (rest[i] <= 0) & (last[i] - whole > 2 * margin) ? whole : T{} + Number(undecided);
  }
}

// Hoermann's transformed rejection, which maps a u between -1/2 and 1/2 to a count. A trial begins with a uniform v,
// and most end there, with a u that comes from v.
struct Transformation {
  Doubles a, b, centre, v_r;

  // It bounds the rounding of each number that is compared, while u is at least 0.001 from its ends.
  INLINE Doubles margin() const { return 1e-7 + 1e-12 * centre; }
  INLINE Doubles count(Doubles u, Doubles& clearance) const {
    const Doubles x = (quick_quotient(2 * a, 0.5 - magnitude(u)) + b) * u + centre, k = BY_LANE(floor, x);
    clearance = least(clearance, 0.5 - magnitude(x - k - 0.5));
    return k;
  }
  INLINE Doubles count_at_once(Doubles v) const {
    Doubles clearance = 0.86 * v_r - v;
    const Doubles k = count(quick_quotient(v, v_r) - 0.43, clearance);
    return clearance > margin() ? k : all(undecided);
  }
};

// PTRD, from Hoermann (1993), "The transformed rejection method for generating Poisson random variables".
INLINE Transformation for_poisson(Doubles mean) {
  const Doubles b = 0.931 + 2.53 * root(mean);
  return {-0.059 + 0.02483 * b, b, mean + 0.445, 0.9277 - quick_quotient(all(3.6224), b - 2)};
}

// A whole trial of PTRD, on its two uniforms. It gives -1 where it rejects.
INLINE Doubles poisson_trial(Doubles mean, Doubles v, Doubles w) {
  const Transformation map = for_poisson(mean);
  const Doubles strip = v / map.v_r - 0.93;
  const auto at_once = strip <= -0.07, in_strip = v < map.v_r;
  Doubles clearance = least(least(magnitude(magnitude(strip) - 0.07), magnitude(strip)), least(1 - v, 1 - w));
  const Doubles u = at_once ? strip + 0.5 : in_strip ? (strip < 0 ? all(-0.5) : all(0.5)) - strip : w - 0.5;
  const Doubles height = in_strip ? w * map.v_r : v, edge = 0.5 - magnitude(u);
  const auto in_corner = (edge < 0.013) & (height > edge);
  clearance = least(clearance, least(magnitude(edge - 0.013), magnitude(height - edge)));

  Doubles clearance_of_test = least(edge - 0.001, height - 1e-6);
  Doubles k = map.count(u, clearance_of_test);
  clearance_of_test = least(clearance_of_test, k - 9);  // Stirling's series serves from 10 on.
  k = k > 9 ? k : mean;
  const Doubles per_k = 1 / k, square = edge * edge;
  const Doubles hat = (1.1239 * (map.b - 3.4) + 1.1328) * square / ((map.b - 3.4) * (map.a + map.b * square));
  const Doubles series = (1. / 12 - (1. / 360 - per_k * per_k * (1. / 1260)) * per_k * per_k) * per_k;
  const Doubles room = (k + 0.5) * BY_LANE(log, mean * per_k) + (k - mean) - 0.91893853320467274 - series -
                       BY_LANE(log, height * hat * root(mean));
  clearance_of_test = at_once ? clearance_of_test : least(clearance_of_test, magnitude(room));
  clearance = in_corner ? clearance : least(clearance, clearance_of_test);
  return clearance > map.margin() ? (at_once | (~in_corner & (room > 0)) ? k : all(-1)) : all(undecided);
}

// Replaces the counts of the lanes that are `wanted`. Those that need more than a first uniform are packed into one
// vector, trial after trial.
OUT_OF_LINE void large_poisson(const Tile& means, const WideTile& uniform, LaneSet wanted, Tile& counts) {
  const FirstWords words = first_words(uniform);
  WideTile mean = widened(means), result = widened(counts);
  EACH(i, groups) {
    const Doubles k = for_poisson(mean.group[i]).count_at_once(share_of(words.group[i]));
    result.group[i] = mean.group[i] >= 30 ? k : result.group[i];
  }
  Word used[lanes] = {};
  for (LaneSet waiting = wanted & where_undecided(result.group); waiting != 0;) {
    Size packed[group_width], count = 0;
    Words keys[2], first[2], second[2] = {};
    Doubles own_mean, own_uniform;
    EACH(i, group_width) {
      const Size lane = packed[i] = waiting != 0 ? (++count, take_first(waiting)) : packed[0];
      own_mean[i] = mean.lane[lane], own_uniform[i] = uniform.lane[lane], first[0][i] = used[lane];
    }
    keys[0] = keys[1] = (Words)own_uniform;
    first[1] = first[0] + 1;
    philox(keys, first, second);
    const Doubles k = poisson_trial(own_mean, share_of(first[0]), share_of(first[1]));
    for (Size i = 0; i < count; ++i) {
      result.lane[packed[i]] = k[i];
      used[packed[i]] += 2;
      waiting |= LaneSet{k[i] < 0} << packed[i];
    }
  }
  counts = narrowed(result);
}

OUT_OF_LINE Tile poisson(const Samplers* scalar, const WideTile& uniform, const Tile& mean) {
  Tile rest = narrowed(uniform), count;
  Reals small[vectors], chance[vectors];
  LaneSet large = 0;
  EACH(i, vectors) {
    large |= (where_less(mean.vector[i], splat(1e11f)) & ~where_less(mean.vector[i], splat(30))) << (i * width);
    const auto inverts = (mean.vector[i] >= 0) & (mean.vector[i] < 30);
    small[i] = inverts ? mean.vector[i] : V{};
    rest.vector[i] = inverts ? rest.vector[i] : splat(undecided);
    chance[i] = BY_LANE(exp, -small[i]);
  }
  // A float's chance of k has k roundings, and k is under 30 on average. With those of the exponential and of the
  // differences, the sum is within 6e-6.
  invert(rest.vector, chance, [&](Size i, Real) { return small[i] / 16; }, Real(1.2e-5), count.vector);
  if (large != 0) large_poisson(mean, uniform, large, count);
  for (LaneSet left = where_undecided(count.vector); left != 0;) {
    const Size lane = take_first(left);
    count.vector[lane / width][lane % width] = scalar->poisson(mean[lane], uniform.lane[lane]);
  }
  return count;
}

// BTRD, from Hoermann (1993), "The generation of binomial random variates".
INLINE Transformation for_binomial(Doubles n, Doubles p) {
  const Doubles b = 1.15 + 2.53 * root(n * p * (1 - p));
  return {-0.0873 + 0.0248 * b + 0.01 * p, b, n * p + 0.5, 0.92 - quick_quotient(all(4.2), b)};
}

// It counts the rarer outcome: by inversion while the mode is below 11, and else by the first branch of BTRD.
OUT_OF_LINE Tile binomial(const Samplers* scalar, const WideTile& uniform, const Tile& trials, const Tile& probability) {
  const FirstWords words = first_words(uniform);
  const WideTile given = widened(trials), success = widened(probability);
  WideTile count;
  Doubles n[groups], p[groups], odds[groups], rest[groups], chance[groups];
  EACH(i, groups) {
    n[i] = given.group[i] < 0.5 ? Doubles{} : BY_LANE(floor, given.group[i] + 0.5);
    p[i] = least(success.group[i], 1 - success.group[i]);
    p[i] = (given.group[i] >= 0) & (given.group[i] < 1e11) & (p[i] >= 0) ? p[i] : all(undecided);
    const auto inverts = (n[i] + 1) * p[i] < 11;
    const Doubles small = inverts ? p[i] : Doubles{};
    odds[i] = small / (1 - small);
    rest[i] = inverts ? share_of(words.group[i]) : all(undecided);
    chance[i] = BY_LANE(exp, n[i] * BY_LANE(log, 1 - small));
  }
  invert(rest, chance, [&](Size i, double k) { return odds[i] / 16 * (n[i] + 1 - k); }, 1e-9, count.group);
  EACH(i, groups) {
    if (const Doubles mode = (n[i] + 1) * p[i]; where_less(all(10), mode) != 0)
      count.group[i] = mode < 11 ? count.group[i] : for_binomial(n[i], p[i]).count_at_once(share_of(words.group[i]));
    count.group[i] = success.group[i] > 0.5 ? n[i] - count.group[i] : count.group[i];
  }
  for (LaneSet left = where_undecided(count.group); left != 0;) {
    const Size lane = take_first(left);
    count.lane[lane] = scalar->binomial(given.lane[lane], success.lane[lane], uniform.lane[lane]);
  }
  return narrowed(count);
}

#undef EACH
#undef OUT_OF_LINE

}  // namespace draws
