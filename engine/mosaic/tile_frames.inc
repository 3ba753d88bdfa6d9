// How a mosaic's kernel reads and writes the values of all its cells. It follows kernel_prelude.inc.

#if SINGLE
typedef double Other;
#else
typedef float Other;
#endif
typedef Other Others __attribute__((vector_size(width * sizeof(Other)), aligned(sizeof(Other))));

__attribute__((const, noinline)) static V lanes_with_cells(Size cell, Size count) {
  V v;
  for (Size i = 0; i < width; ++i) v[i] = cell + i < count ? 1 : 0;
  return v;
}

// A bit for each lane.
INLINE unsigned lanes_not_zero(V v) {
#if AVX512 && SINGLE
  return __builtin_ia32_cmpps512_mask(v, V{}, 4, -1, 4);
#elif AVX512
  return __builtin_ia32_cmppd512_mask(v, V{}, 4, -1, 4);
#else
  unsigned lanes = 0;
  for (Size i = 0; i < width; ++i) lanes |= unsigned(v[i] != 0) << i;
  return lanes;
#endif
}

// The lanes past the last cell repeat it.
__attribute__((noinline)) static V load_ragged(Values from, Size cell, Size count) {
  V v;
  for (Size i = 0; i < width; ++i) {
    const Size place = cell + i < count ? cell + i : count - 1;
    v[i] = from.single ? ((const float*)from.first)[place] : ((const double*)from.first)[place];
  }
  return v;
}
INLINE V load_values(Values from, Size cell, Size count, bool is_whole) {
  if (__builtin_expect(!is_whole, 0)) return load_ragged(from, cell, count);
  if (__builtin_expect(from.single != SINGLE, 0)) return __builtin_convertvector(*(const Others*)((const Other*)from.first + cell), V);
  __builtin_prefetch((const Real*)from.first + cell + 6 * width);
  return *(const V*)((const Real*)from.first + cell);
}

__attribute__((noinline)) static void store_ragged(Values to, Size cell, Size count, V v) {
  for (Size i = 0; cell + i < count; ++i)
    if (to.single)
      ((float*)to.first)[cell + i] = v[i];
    else
      ((double*)to.first)[cell + i] = v[i];
}
INLINE void store_values(Values to, Size cell, Size count, bool is_whole, V v) {
  if (__builtin_expect(!is_whole, 0)) return store_ragged(to, cell, count, v);
  if (to.single != SINGLE) return void(*(Others*)((Other*)to.first + cell) = __builtin_convertvector(v, Others));
  __builtin_prefetch((const Real*)to.first + cell + 6 * width, 1);
  *(V*)((Real*)to.first + cell) = v;
}
