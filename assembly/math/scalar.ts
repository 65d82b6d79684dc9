export const DEGREE: f64 = Math.PI / 180;

export function square(value: f64): f64 {
  return value * value;
}

export function clamp(value: f64, lowest: f64, highest: f64): f64 {
  return min(max(value, lowest), highest);
}

/** `value` less the nearest multiple of `period`. */
export function wrapped(value: f64, period: f64): f64 {
  return value - period * nearest(value / period);
}

/** Matérn's correlation of order 3/2, at a distance in correlation lengths: a field with gradients, but no smoother. */
export function matern(distance: f64): f64 {
  return (1 + distance) * Math.exp(-distance);
}

/** The upper median of the first `count` values, which it reorders (Hoare's selection). */
export function median(values: StaticArray<f64>, count: i32): f64 {
  const middle = count >> 1;
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const pivot = values[middle];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (pivot < values[right]) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < middle) low = left;
    if (middle < left) high = right;
  }
  return values[middle];
}

/** `min` and `max` for the inner loops: with no NaN to propagate, they compile to one comparison. */
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}
