// The options of `simulate`, and the scenario that they make.
import type { Command } from "commander";
import { UsageError } from "../../model/errors.js";
import * as value from "../../settings/values.js";
import { DEFAULT_SCENARIO, type Scenario } from "../../simulator/scenario.js";
import { collect } from "../options.js";
import * as own from "./values.js";

/** What commander makes of the options: text, lists of text and switches, by their camel-case names. */
type Typed = Record<string, unknown>;

export interface Request {
  scenario: Scenario;
  output?: string;
  truth?: string;
  stations?: string;
  speed?: number;
}

export function addSimulationOptions(command: Command): void {
  command
    .optionsGroup("The stream:")
    .option("--receiver <MAKE>", "ublox for UBX or septentrio for SBF (default: ublox)")
    .option("--duration <TIME>", "such as 90s, 10m, 6h or 7d (default: 10m)")
    .option("--rate <HZ>", "epochs a second, such as 20 or 1/30 (default: 1)")
    .option("--start <TIME>", 'UTC, or "now" (default: 2025-03-20T02:59:42Z)')
    .option("--speed <N>", "send at N times real time (default: as fast as it is read)")
    .option("--navigation <WHICH>", "frames to send: all, changes or none (default: all; below 1 Hz, changes)")
    .option("-o, --output <PATH>", "a file in place of standard output; with --stations, a folder")
    .option("--truth <FILE>", "write the true TEC, integers, slips and biases as JSON lines")
    .option("--truth-interval <TIME>", "between the truth's records of TEC (default: every epoch)")
    .optionsGroup("The world:")
    .option("--seed <N>", "the same seed gives the same world and the same bytes (default: 1)")
    .option("--systems <LIST>", "letters or names, such as GE or gps,galileo (default: GRECJ)")
    .option("--tec <TECU>", "roughly the afternoon's vertical TEC at middle latitudes (default: 30)")
    .option("--storm", "add a storm's travelling disturbances")
    .option("--plumes <TECU>", "add a great storm's drifting ridges, with steep walls")
    .option("--flare <AFTER,TECU>", "raise the vertical TEC under the Sun in three minutes (repeatable)", collect)
    .option("--scintillation <S4,SIGMAPHI[,AFTER,LENGTH]>", "on every third satellite; the indices are L1's")
    .option("--orbit-error <METRES>", "the size of the broadcast orbits' errors (default: 1)")
    .option("--ideal", "Spits and Warnant's conditions: flawless phases and small code delays")
    .optionsGroup("The station:")
    .option("--station <NAME>", "another name is another receiver, with its own delays (default: SIM)")
    .option("--position <LAT,LON,HEIGHT>", "(default: 36,140,100)")
    .option("--move <METRES>", "drive a circle of this radius, once in 10 minutes")
    .option("--trees", "a rough site: weak, noisy and slipping signals in much of the sky")
    .option("--stations <LIST.csv>", "a whole network, from the columns name,lat,lon,height[,receiver,move]")
    .optionsGroup("Faults:")
    .option("--slips <N>", "cycle slips per satellite and hour (default: 0.2)")
    .option("--clock-steps <TIME>", "let the clock drift, and step it by 1 ms this often")
    .option("--clock-steps-in <WHAT>", "all, or codes alone as some receivers do (default: all)")
    .option("--tag-offset <MS>", "put the time tags this many milliseconds off")
    .option("--bias-jump <SAT,AFTER,METRES>", 'change a code delay; SAT may be "receiver" (repeatable)', collect)
    .option("--outage <AFTER,LENGTH>", "fall silent and lose lock (repeatable)", collect);
}

const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function option<T>(typed: Typed, name: string, read: value.Reader<T>): T | undefined {
  return typed[name] === undefined ? undefined : own.readAs(flagOf(name), read, typed[name]);
}

function each<T>(read: value.Reader<T>): value.Reader<T[]> {
  return (given) => [given].flat().map((item) => read(item));
}

function scenarioOf(typed: Typed): Scenario {
  const keepsTruth = typed.truth !== undefined || typed.stations !== undefined;
  const chosen: Partial<Scenario> = {
    receiver: option(typed, "receiver", own.receiver),
    durationS: option(typed, "duration", own.span),
    intervalMs: option(typed, "rate", own.intervalMs),
    start: option(typed, "start", own.start),
    navigation: option(typed, "navigation", value.oneOf(["all", "changes", "none"] as const)),
    truthIntervalS: option(typed, "truthInterval", own.span) ?? (keepsTruth ? 0 : undefined),
    seed: option(typed, "seed", value.wholeBetween(0, Number.MAX_SAFE_INTEGER, "a whole number")),
    systems: option(typed, "systems", own.systems),
    tecLevel: option(typed, "tec", value.between(1, 150, "TECU")),
    storm: option(typed, "storm", value.toggle),
    plumeTec: option(typed, "plumes", value.between(0, 300, "TECU")),
    flares: option(typed, "flare", each(own.flare)),
    scintillation: option(typed, "scintillation", own.scintillation),
    trees: option(typed, "trees", value.toggle),
    orbitErrorM: option(typed, "orbitError", value.between(0, 100, "metres")),
    ideal: option(typed, "ideal", value.toggle),
    station: option(typed, "station", value.name),
    position: option(typed, "position", own.position),
    moveM: option(typed, "move", own.radius),
    slipsPerHour: option(typed, "slips", value.between(0, 360, "a number")),
    clockStepS: option(typed, "clockSteps", value.duration(30, 86400)),
    clockStepIn: option(typed, "clockStepsIn", value.oneOf(["all", "codes"] as const)),
    tagOffsetMs: option(typed, "tagOffset", value.wholeBetween(-9, 9, "milliseconds")),
    biasJumps: option(typed, "biasJump", each(own.biasJump)),
    outages: option(typed, "outage", each(own.outage)),
  };
  return { ...DEFAULT_SCENARIO, ...Object.fromEntries(Object.entries(chosen).filter(([, set]) => set !== undefined)) };
}

function checkCombinations(typed: Typed): void {
  const has = (name: string) => typed[name] !== undefined;
  const needs = (name: string, ...others: string[]) => {
    if (has(name) && !others.some(has))
      throw new UsageError(`${flagOf(name)} needs ${others.map(flagOf).join(" or ")}.`);
  };
  needs("stations", "output");
  needs("truthInterval", "truth", "stations");
  needs("clockStepsIn", "clockSteps");
  const clash = ["station", "position", "move", "truth", "speed"].find(has);
  if (has("stations") && clash) {
    throw new UsageError(
      `${flagOf(clash)} is for one station; --stations writes each station of its list with its truth.`,
    );
  }
}

/** Refuses what a receiver's format cannot hold. */
export function checkScenario(scenario: Scenario): Scenario {
  if (scenario.receiver === "septentrio" && scenario.clockStepIn === "codes") {
    throw new UsageError("--clock-steps-in codes needs --receiver ublox: SBF holds each phase relative to its code.");
  }
  if (scenario.biasJumps.reduce((sum, jump) => sum + Math.abs(jump.metres), 0) > 100) {
    throw new UsageError("--bias-jump: all jumps together may be 100 metres at most.");
  }
  return scenario;
}

export function requestOf(typed: Typed): Request {
  checkCombinations(typed);
  return {
    scenario: scenarioOf(typed),
    output: option(typed, "output", value.path),
    truth: option(typed, "truth", value.path),
    stations: option(typed, "stations", value.path),
    speed: option(typed, "speed", value.between(0.001, 1e6, "a factor")),
  };
}
