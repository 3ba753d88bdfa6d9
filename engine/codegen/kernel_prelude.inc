// What every generated kernel begins with, after the definitions of Real, SINGLE and BYTES.
using Size = decltype(sizeof 0);
#define INLINE __attribute__((always_inline)) inline

typedef Real V __attribute__((vector_size(BYTES), aligned(sizeof(Real))));
constexpr Size width = BYTES / sizeof(Real);
typedef double Wide __attribute__((vector_size(width * sizeof(double)), aligned(sizeof(double))));

// What the host gives; see LaneNumbers.
struct Numbers {
  const double* constants;
  const Real* k;  // the same in the precision of the lanes
  void (*draw)(int op, double key, double tick, Size cell, bool own_stream, Size count, double* first, const double* second);
};

INLINE V splat(Real x) { return x - V{}; }

// The table in engine/symbolic/op.hpp writes its operations with what follows. Each serves both doubles and vectors.

// Calls a function of the C library, for each lane of vectors.
#define BY_LANE(function, ...) by_lane([](auto... x) { return __builtin_##function(x...); }, __VA_ARGS__)
template <class Function, class... Others>
INLINE double by_lane(Function function, double a, Others... others) { return function(a, others...); }
template <class Function, class... Others>
__attribute__((noinline)) static V by_lane(Function function, V a, Others... others) {
  for (Size i = 0; i < width; ++i) a[i] = function(a[i], others[i]...);
  return a;
}

INLINE double less(double a, double b) { return a < b ? 1 : 0; }
INLINE V less(V a, V b) { return a < b ? splat(1) : splat(0); }

INLINE double root(double a) { return __builtin_sqrt(a); }
#if defined(__AVX512F__) && BYTES == 64 && SINGLE
// An estimate and a Newton step leave the divider, which is the bottleneck, to the divisions.
INLINE V root(V a) {
  V inverse;
  asm("vrsqrt14ps %1, %0" : "=v"(inverse) : "v"(a));
  V r = a * inverse;
  r += (a - r * r) * (0.5f * inverse);
  typedef int Table __attribute__((vector_size(64)));
  asm("vfixupimmps $0, %2, %1, %0" : "+v"(r) : "v"(a), "v"(0x00100100 - Table{}));  // 0 and infinity stay
  return r;
}
#elif (defined(__AVX512F__) && BYTES == 64) || (defined(__AVX__) && BYTES == 32)
INLINE V root(V a) {
  V r;
#if SINGLE
  asm("vsqrtps %1, %0" : "=v"(r) : "v"(a));
#else
  asm("vsqrtpd %1, %0" : "=v"(r) : "v"(a));
#endif
  return r;
}
#else
INLINE V root(V a) { return BY_LANE(sqrt, a); }
#endif

typedef decltype(V{} < V{}) Bits;
INLINE double magnitude(double a) { return __builtin_fabs(a); }
INLINE V magnitude(V a) { return (V)((Bits)a & ~(Bits)(-V{})); }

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

__attribute__((unused, noinline)) static V draw(const Numbers& numbers, int op, double key, double tick, Size cell, bool own, V a, V b) {
  Wide first = __builtin_convertvector(a, Wide), second = __builtin_convertvector(b, Wide);
  numbers.draw(op, key, tick, cell, own, width, (double*)&first, (double*)&second);
  return __builtin_convertvector(first, V);
}
