// What every generated kernel begins with, after tile_loop.hpp and the definitions of Real, SINGLE and BYTES.
using namespace retinasc::tile;
#define INLINE __attribute__((always_inline)) inline

typedef Real V __attribute__((vector_size(BYTES), aligned(sizeof(Real))));
constexpr Size width = BYTES / sizeof(Real);
typedef double Wide __attribute__((vector_size(width * sizeof(double)), aligned(sizeof(double))));

INLINE V splat(Real x) { return x - V{}; }

#define BY_LANE(name, call)                       \
  __attribute__((unused)) static V name(V a, V b = V{}) {  \
    for (Size i = 0; i < width; ++i) a[i] = call; \
    return a;                                     \
  }
BY_LANE(v_pow, __builtin_pow(a[i], b[i]))
BY_LANE(v_exp, __builtin_exp(a[i]))
BY_LANE(v_expm1, __builtin_expm1(a[i]))
BY_LANE(v_log, __builtin_log(a[i]))
BY_LANE(v_sin, __builtin_sin(a[i]))
BY_LANE(v_cos, __builtin_cos(a[i]))
BY_LANE(v_tanh, __builtin_tanh(a[i]))
BY_LANE(v_floor, __builtin_floor(a[i]))

#if defined(__AVX512F__) && BYTES == 64 && SINGLE
// An estimate and a Newton step leave the divider, which is the bottleneck, to the divisions.
INLINE V v_sqrt(V a) {
  V inverse;
  asm("vrsqrt14ps %1, %0" : "=v"(inverse) : "v"(a));
  V root = a * inverse;
  root += (a - root * root) * (0.5f * inverse);
  typedef int Table __attribute__((vector_size(64)));
  asm("vfixupimmps $0, %2, %1, %0" : "+v"(root) : "v"(a), "v"(0x00100100 - Table{}));  // 0 and infinity stay
  return root;
}
#elif (defined(__AVX512F__) && BYTES == 64) || (defined(__AVX__) && BYTES == 32)
INLINE V v_sqrt(V a) {
  V r;
#if SINGLE
  asm("vsqrtps %1, %0" : "=v"(r) : "v"(a));
#else
  asm("vsqrtpd %1, %0" : "=v"(r) : "v"(a));
#endif
  return r;
}
#else
BY_LANE(v_sqrt, __builtin_sqrt(a[i]))
#endif

typedef decltype(V{} < V{}) Bits;
INLINE V v_abs(V a) { return (V)((Bits)a & ~(Bits)(-V{})); }

// The largest lane, in every lane.
template <int half = width / 2>
INLINE V fold(V a) {
  Bits swap;
  for (Size i = 0; i < width; ++i) swap[i] = i ^ half;
#ifdef __clang__
  V b;
  for (Size i = 0; i < width; ++i) b[i] = a[swap[i]];
#else
  const V b = __builtin_shuffle(a, swap);
#endif
  a = a < b ? b : a;
  if constexpr (half > 1) return fold<half / 2>(a);
  return a;
}
// The larger in each lane, where NaN counts as huge.
INLINE V worse(V a, V b) {
  b = b < 1e30f ? b : splat(1e30f);
  return a < b ? b : a;
}

// The lanes past the last cell repeat it.
__attribute__((noinline)) static V load_ragged(const double* values, Size cell, Size count) {
  V v;
  for (Size i = 0; i < width; ++i) v[i] = values[cell + i < count ? cell + i : count - 1];
  return v;
}
INLINE V load_frame(const double* values, Size cell, Size count) {
  if (cell + width > count) return load_ragged(values, cell, count);
  __builtin_prefetch(values + cell + 8 * width);
  return __builtin_convertvector(*(const Wide*)(values + cell), V);
}
__attribute__((noinline)) static void store_frame(double* values, Size cell, Size count, V v) {
  if (cell + width <= count)
    *(Wide*)(values + cell) = __builtin_convertvector(v, Wide);
  else
    for (Size i = 0; cell + i < count; ++i) values[cell + i] = v[i];
}

__attribute__((unused, noinline)) static V draw(const Job& job, int op, double key, double tick, Size cell, bool own, V a, V b) {
  Wide first = __builtin_convertvector(a, Wide), second = __builtin_convertvector(b, Wide);
  job.draw(op, key, tick, cell, own, width, (double*)&first, (double*)&second);
  return __builtin_convertvector(first, V);
}
