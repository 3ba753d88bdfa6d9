// How a mosaic's kernel reads and writes the values of all its cells. It follows kernel_prelude.inc.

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
