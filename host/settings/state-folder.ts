// Where state lives when no setting says.
import { accessSync, constants } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** The service's folder, which systemd makes for it. */
const SERVICE_STATE_FOLDER = "/var/lib/tecsonde";

function userStateFolder(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), ".local", "state"), "tecsonde");
}

/** For `run`. Root keeps out of the service's folder, where it would leave files that the service cannot replace. */
export function defaultStateFolder(): string {
  try {
    accessSync(SERVICE_STATE_FOLDER, constants.W_OK);
    return process.getuid?.() === 0 ? userStateFolder() : SERVICE_STATE_FOLDER;
  } catch {
    return userStateFolder();
  }
}

/** For `status`: where a station that was given no folder may be running, this user's own first. */
export function likelyStateFolders(): string[] {
  return [userStateFolder(), SERVICE_STATE_FOLDER];
}
