// The module's copy of the stream's clock, which the host keeps.

const WEEK_S: f64 = 604800;
/** Week 0 is a receiver that does not know the date yet. The last is in the year 2137. */
const LAST_WEEK = 8191;

/** GPS seconds; NaN until the stream has said. */
export let now: f64 = NaN;
/** Whether the receiver has given a time tag, which outranks the weeks in navigation messages. */
export let tagged = false;

export function setClock(time: f64, isTagged: bool): void {
  now = time;
  tagged = isTagged;
}

/** GPS seconds, or NaN where the receiver has no date or the tag is impossible. */
export function timeOfTag(week: i32, secondsOfWeek: f64): f64 {
  // A tag that is steered to within milliseconds may lie just outside its week.
  const possible = week > 0 && week <= LAST_WEEK && secondsOfWeek > -1 && secondsOfWeek < WEEK_S + 1;
  return possible ? f64(week) * WEEK_S + secondsOfWeek : NaN;
}
