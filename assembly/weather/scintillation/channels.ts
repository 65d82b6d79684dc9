// The signals that are being followed, ordered by satellite and signal. A channel is made when first needed, and reused.
import { MAX_MEASUREMENTS } from "../../contract/layout";
import { MAX_SCINT_ROWS } from "../../contract/weather-layout";
import { Channel } from "./channel";

export class Channels {
  count: i32 = 0;
  /** Those from `count` up to `made` are spare. */
  readonly all: StaticArray<Channel> = new StaticArray<Channel>(MAX_SCINT_ROWS);
  private made: i32 = 0;
  /** Where the channel of each of the last epoch's measurements stood. Most epochs have the same order. */
  private readonly places: StaticArray<i32> = new StaticArray<i32>(MAX_MEASUREMENTS);

  /** The channel for the epoch's measurement of this index; null if there is no room for another. */
  find(index: i32, label: i32): Channel | null {
    let place = this.places[index];
    if (place < this.count && this.all[place].label === label) return this.all[place];
    place = 0;
    while (place < this.count && this.all[place].label < label) place++;
    this.places[index] = place;
    if (place < this.count && this.all[place].label === label) return this.all[place];
    return this.count < MAX_SCINT_ROWS ? this.insert(place, label) : null;
  }

  /** Drops the signals that did not come in the last minute. */
  beginMinute(): void {
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const channel = this.all[i];
      if (channel.epochs === 0) continue;
      channel.beginMinute();
      this.all[i] = this.all[kept];
      this.all[kept++] = channel;
    }
    this.count = kept;
  }

  private insert(place: i32, label: i32): Channel {
    if (this.count === this.made) this.all[this.made++] = new Channel();
    const channel = this.all[this.count];
    for (let i = this.count++; i > place; i--) this.all[i] = this.all[i - 1];
    this.all[place] = channel;
    channel.open(label);
    return channel;
  }
}

export const channels = new Channels();
