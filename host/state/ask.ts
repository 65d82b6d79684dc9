// Asks a running station for its status.
import { codeOf, messageOf } from "../model/errors.js";
import { STATUS_VERSION, type StationStatus } from "../records/status.js";
import { askOwner, askSocket, lockAddress } from "./socket.js";

const TIMEOUT_MS = 5_000;
const ABSENT = ["ENOENT", "ENOTDIR"];

function explain(error: unknown, folder: string): string {
  switch (codeOf(error)) {
    case "ECONNREFUSED":
      return `the station of ${folder} is not running, and did not stop cleanly; see its log`;
    case "EACCES":
      return `no permission to ask the station of ${folder}; join the group that owns that folder, or use sudo`;
    case "ETIMEDOUT":
      return `the station of ${folder} does not answer; it is stalled or stopped`;
    default:
      return `cannot ask the station of ${folder}: ${messageOf(error)}`;
  }
}

/** A station that cannot make its status socket, as on a read-only disk, answers on its lock. */
async function askEitherSocket(folder: string): Promise<string> {
  try {
    return await askOwner(folder, TIMEOUT_MS);
  } catch (error) {
    if (codeOf(error) === "ETIMEDOUT" || process.platform !== "linux") throw error;
    const answer = await askSocket(lockAddress(folder), TIMEOUT_MS).catch((lockError) => {
      throw codeOf(lockError) === "ETIMEDOUT" ? lockError : error;
    });
    if (answer === "") throw error;
    return answer;
  }
}

/** The status of the first of these state folders that has a station, or why none has. */
export async function askStation(folders: readonly string[]): Promise<StationStatus | string> {
  let problem: string | undefined;
  for (const folder of folders) {
    try {
      const status: StationStatus | null = JSON.parse(await askEitherSocket(folder));
      if (status?.version === STATUS_VERSION) return status;
      problem = status
        ? `the station of ${folder} is another version of tecsonde; restart it`
        : `${folder} is in use by a tecsonde that is no running station`;
    } catch (error) {
      if (!ABSENT.includes(codeOf(error) ?? "")) problem = explain(error, folder);
    }
  }
  return problem ?? `no station is running in ${folders.join(" or ")}; start one, or name its folder with --state`;
}
