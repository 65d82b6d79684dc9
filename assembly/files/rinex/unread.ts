// Counts what an observation file holds that goes into no epoch. contract/text-layout.ts has the places.
import { UNREAD_LENGTH } from "../../contract/text-layout";

const counts = new StaticArray<u32>(UNREAD_LENGTH);

export function unreadBuffer(): usize {
  return changetype<usize>(counts);
}

export function countUnread(place: i32): void {
  counts[place]++;
}
