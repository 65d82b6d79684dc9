// A symmetric matrix that is kept as its lower triangle, row after row.

export function rowStart(row: i32): i32 {
  return (row * (row + 1)) >> 1;
}

export function indexOf(a: i32, b: i32): i32 {
  return rowStart(max(a, b)) + min(a, b);
}
