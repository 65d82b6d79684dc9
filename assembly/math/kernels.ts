// The inner loops of the matrix code. A build without SIMD keeps the scalar loops, which give the same bits.

export function addressOf(values: StaticArray<f64>, index: i32): usize {
  return changetype<usize>(values) + (usize(index) << 3);
}

/** target[i] += factor * source[i], for `count` values at these addresses. */
export function addScaled(target: usize, source: usize, factor: f64, count: i32): void {
  const bytes = usize(count) << 3;
  let at: usize = 0;
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    for (; at + 32 <= bytes; at += 32) {
      const to = target + at;
      const from = source + at;
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(factors, v128.load(from))));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(factors, v128.load(from, 16))), 16);
    }
  }
  for (; at < bytes; at += 8) store<f64>(target + at, load<f64>(target + at) + factor * load<f64>(source + at));
}

/** An array for use at start. Fresh memory is zero already, and pages that nobody touches cost nothing. */
export function untouchedArray<T>(length: i32): StaticArray<T> {
  return changetype<StaticArray<T>>(__new(usize(length) << alignof<T>(), idof<StaticArray<T>>()));
}
