// Differential code biases as Bias-SINEX 1.00.
import type { EstimatedBias } from "../model/biases.js";
import { SYSTEM_LETTERS, satelliteName, signalName } from "../model/names.js";
import { calendarDate, calendarSeconds, DAY_S } from "../model/time.js";

const AGENCY = "---";

/** YYYY:DDD:SSSSS. */
function timeText(time: number): string {
  const year = calendarDate(time).getUTCFullYear();
  const seconds = Math.round(time - calendarSeconds(year, 1, 1));
  return `${year}:${String(Math.floor(seconds / DAY_S) + 1).padStart(3, "0")}:${String(seconds % DAY_S).padStart(5, "0")}`;
}

function row(bias: EstimatedBias, station: string): string {
  const letter = SYSTEM_LETTERS[bias.system];
  const owner =
    bias.satellite === undefined ? `${letter}   ${station}` : `${satelliteName(bias.satellite)} ${" ".repeat(9)}`;
  const signals = `C${signalName(bias.signal)}  C${signalName(bias.otherSignal)}`;
  const numbers = `${bias.valueNs.toFixed(4).padStart(21)} ${bias.sigmaNs.toFixed(4).padStart(11)}`;
  return ` DSB  ${letter}    ${owner} ${signals}  ${timeText(bias.from)} ${timeText(bias.until)} ns   ${numbers}`;
}

/** `biases` are in the order of time, and there is at least one. */
export function biasSinex(
  biases: readonly EstimatedBias[],
  station: string,
  software: string,
  createdAt: number,
): string {
  const name = station
    .replace(/[^ -~]/g, "_")
    .toUpperCase()
    .slice(0, 9)
    .padEnd(9);
  const span = `${timeText(biases[0].from)} ${timeText(biases[biases.length - 1].until)}`;
  return `%=BIA 1.00 ${AGENCY} ${timeText(createdAt)} ${AGENCY} ${span} R ${String(biases.length).padStart(8, "0")}
+FILE/REFERENCE
 DESCRIPTION        Code biases from the station ${name.trimEnd()} alone
 OUTPUT             The satellites of each system and pair have a mean of zero
 SOFTWARE           ${software}
-FILE/REFERENCE
+BIAS/DESCRIPTION
*KEYWORD________________________________ VALUE (S) _____________________________
 PARAMETER_SPACING                              86400
 DETERMINATION_METHOD                    IONOSPHERE_ANALYSIS
 BIAS_MODE                               RELATIVE
 TIME_SYSTEM                             G
-BIAS/DESCRIPTION
+BIAS/SOLUTION
*BIAS SVN_ PRN STATION__ OBS1 OBS2 BIAS_START____ BIAS_END______ UNIT __ESTIMATED_VALUE____ _STD_DEV___
${biases.map((bias) => row(bias, name)).join("\n")}
-BIAS/SOLUTION
%=ENDBIA
`;
}
