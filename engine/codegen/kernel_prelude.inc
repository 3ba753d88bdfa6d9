// What every generated kernel begins with, after the definitions of Real, SINGLE, BYTES and vectors.
using Size = decltype(sizeof 0);
#define INLINE __attribute__((always_inline)) inline

typedef Real V __attribute__((vector_size(BYTES), aligned(sizeof(Real))));
constexpr Size width = BYTES / sizeof(Real);
typedef double Wide __attribute__((vector_size(width * sizeof(double)), aligned(sizeof(double))));
// One vector of doubles, in any precision.
typedef double Doubles __attribute__((vector_size(BYTES)));

// What the host gives; see LaneNumbers.
struct Samplers;
struct Numbers {
  const double* constants;
  const Real* k;  // the same in the precision of the lanes
  const Samplers* samplers;
};

// The instructions that work on whole vectors, and the letter that the vector ABI of x86-64 has for them.
#if BYTES == 64 && defined(__AVX512F__)
#define AVX512 1
#define ABI_LETTER "e"
#elif BYTES == 32 && defined(__AVX2__)
#define AVX 1
#define ABI_LETTER "d"
#elif BYTES == 32 && defined(__AVX__)
#define AVX 1
#define ABI_LETTER "c"
#elif BYTES == 16 && defined(__SSE2__)
#define SSE 1
#define ABI_LETTER "b"
#endif

// An instruction of one vector operand. Its name ends in "ps" for floats, and in "pd" for doubles.
#define INSTRUCTION(name, options, result, operand)                                      \
  if constexpr (sizeof result[0] == 4) asm(name "ps " options "%1, %0" : "=v"(result) : "v"(operand)); \
  else asm(name "pd " options "%1, %0" : "=v"(result) : "v"(operand))

INLINE V splat(Real x) { return x - V{}; }

// The table in engine/symbolic/op.hpp writes its operations with what follows. Each serves both doubles and vectors.

// A function of the C library, of each lane. That is one call of `vector_exp` for `exp`, and so on, if such a function
// has been declared, and otherwise a call for each lane.
#define BY_LANE(function, ...)                                                                    \
  by_lane(0, [](auto... x) -> decltype(vector_##function(x...)) { return vector_##function(x...); }, \
          [](auto... x) { return __builtin_##function(x...); }, __VA_ARGS__)
template <class Whole, class Function, class... Others>
INLINE double by_lane(int, Whole, Function function, double a, Others... others) { return function(a, others...); }
template <class Whole, class Function, class T, class... Others>
INLINE auto by_lane(int, Whole whole, Function, T a, Others... others) -> decltype(a[0], whole(a, others...)) {
  return whole(a, others...);
}
template <class Whole, class Function, class T, class... Others>
__attribute__((noinline)) static T by_lane(long, Whole, Function function, T a, Others... others) {
  for (Size i = 0; i < sizeof a / sizeof a[0]; ++i) a[i] = function(a[i], others[i]...);
  return a;
}

// Declares the vector forms that the C library has of a function; see vector_library.hpp.
#ifdef ABI_LETTER
typedef float Floats __attribute__((vector_size(BYTES)));
#define LIBRARY_HAS(function, floats, doubles, parameters)                                               \
  Floats vector_##function parameters(Floats) asm("_ZGV" ABI_LETTER floats) __attribute__((const)); \
  Doubles vector_##function parameters(Doubles) asm("_ZGV" ABI_LETTER doubles) __attribute__((const));
#define ONE_OPERAND(T) (T)
#define TWO_OPERANDS(T) (T, T)
#else
#define LIBRARY_HAS(...)
#endif

#if AVX512 || AVX || (SSE && defined(__SSE4_1__))
template <class T>
INLINE T vector_floor(T a) {
  T r;
#if AVX512
  INSTRUCTION("vrndscale", "$9, ", r, a);
#elif defined(__AVX__)
  if constexpr (sizeof a[0] == 4) asm("vroundps $9, %1, %0" : "=x"(r) : "x"(a));
  else asm("vroundpd $9, %1, %0" : "=x"(r) : "x"(a));
#else
  INSTRUCTION("round", "$9, ", r, a);
#endif
  return r;
}
#elif SSE
template <class T>
INLINE T vector_floor(T a) {
  typedef decltype(a < a) Mask;
  // From this size on, every number is whole. Adding it and taking it away rounds a smaller one, and keeps its sign.
  const T large = T{} + (sizeof a[0] == 4 ? 0x1p23f : 0x1p52f), size = (T)((Mask)a & ~(Mask)(-T{}));
  const T nearest = (T)((Mask)(size + large - large) | ((Mask)a & (Mask)(-T{})));
  return size < large ? (nearest > a ? nearest - 1 : nearest) : a;
}
#endif

INLINE double less(double a, double b) { return a < b ? 1 : 0; }
INLINE V less(V a, V b) { return a < b ? splat(1) : splat(0); }

INLINE double root(double a) { return __builtin_sqrt(a); }
template <class T>
INLINE T root(T a) {
  T r;
#if AVX512
  // An estimate and Newton's steps leave the divider, which is the bottleneck, to the divisions. The result is
  // within an ulp for doubles from 1e-290 on.
  T inverse;
  INSTRUCTION("vrsqrt14", "", inverse, a);
  r = a * inverse;
  T half = 0.5f * inverse;
  if constexpr (sizeof a[0] == 8) {
    const T error = 0.5 - r * half;
    r += r * error;
    half += half * error;
  }
  r += (a - r * r) * half;
  const auto keep_zero_and_infinity = 0x00100100 - decltype(a < a){};
  if constexpr (sizeof a[0] == 4) asm("vfixupimmps $0, %2, %1, %0" : "+v"(r) : "v"(a), "v"(keep_zero_and_infinity));
  else asm("vfixupimmpd $0, %2, %1, %0" : "+v"(r) : "v"(a), "v"(keep_zero_and_infinity));
#elif AVX || (SSE && defined(__AVX__))
  INSTRUCTION("vsqrt", "", r, a);
#elif SSE
  INSTRUCTION("sqrt", "", r, a);
#else
  for (Size i = 0; i < sizeof a / sizeof a[0]; ++i) r[i] = __builtin_sqrt(a[i]);
#endif
  return r;
}

// a / b, for code that would otherwise wait for the divider. It is within an ulp, and exact if a double holds the
// quotient, for numerators of 1e-290 and more.
#if AVX512 && defined(__AVX512DQ__) && defined(__ELF__)
INLINE Doubles quick_quotient(Doubles a, Doubles b) {
  Doubles inverse;
  asm("vrcp14pd %1, %0" : "=v"(inverse) : "v"(b));
  inverse += inverse * (1 - b * inverse);
  Doubles q = a * inverse;
  q += (a - b * q) * inverse;
  // A lane that came out as 0, subnormal, infinite or NaN goes to the divider after all. A branch that the compiler saw
  // would cut its straight-line code in two.
  asm("vfpclasspd $0xbf, %0, %%k7\n kortestb %%k7, %%k7\n jnz 1f\n2:\n"
      ".pushsection .text.rare, \"ax\"\n1: vdivpd %2, %1, %0%{%%k7%}\n jmp 2b\n.popsection"
      : "+v"(q) : "v"(a), "v"(b) : "k7", "cc");
  return q;
}
#else
INLINE Doubles quick_quotient(Doubles a, Doubles b) { return a / b; }
#endif

typedef decltype(V{} < V{}) Bits;
INLINE double magnitude(double a) { return __builtin_fabs(a); }
template <class T>
INLINE T magnitude(T a) { return (T)((decltype(a < a))a & ~(decltype(a < a))(-T{})); }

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
