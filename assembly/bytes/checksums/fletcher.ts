/** Adds up the low bytes of the eight lanes, and the high bytes, each modulo 256. */
function sumOfLanes(lanes: v128): i32 {
  const four = i8x16.add(lanes, i64x2.shr_u(lanes, 32));
  const two = i8x16.add(four, i64x2.shr_u(four, 16));
  return i16x8.extract_lane_u(i8x16.add(two, v128.shuffle<i64>(two, two, 1, 0)), 0);
}

/**
 * The 8-bit Fletcher checksum, A + 256 * B, with a pair of sums for each of 16 places. B counts a byte once for each
 * byte from it to the end: 16 times for each step, less its place, less the zeros that fill up the last step.
 */
export function fletcher8(start: usize, end: usize): i32 {
  let sums = i8x16.splat(0);
  let sumsOfSums = sums;
  let at = start;
  for (; at + 16 < end; at += 16) {
    sums = i8x16.add(sums, v128.load(at));
    sumsOfSums = i8x16.add(sumsOfSums, sums);
  }
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const left = i8(end - at);
  sums = i8x16.add(sums, v128.and(v128.load(at), i8x16.lt_s(places, i8x16.splat(left))));
  sumsOfSums = i8x16.add(sumsOfSums, sums);

  const excess = i8x16.add(places, i8x16.splat(16 - left));
  const overcount = i16x8.add(i16x8.extmul_low_i8x16_u(sums, excess), i16x8.extmul_high_i8x16_u(sums, excess));
  const a = i16x8.extadd_pairwise_i8x16_u(sums);
  const b = i16x8.sub(i16x8.shl(i16x8.extadd_pairwise_i8x16_u(sumsOfSums), 4), overcount);
  return sumOfLanes(v128.or(v128.and(a, i16x8.splat(255)), i16x8.shl(b, 8)));
}
