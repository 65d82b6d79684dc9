/** Sets `performance.now` to `clock.nowMs` until the test ends. Unlike tap's intercept, it keeps no record of calls. */
export function fakeClock(t) {
  const clock = { nowMs: 0 };
  performance.now = () => clock.nowMs;
  t.teardown(() => delete performance.now);
  return clock;
}
