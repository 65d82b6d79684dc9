// `npm install --global GIT-URL` builds a temporary clone with a second npm, which inherits --global. That one sets
// the half-installed package aside and links the clone in its place; the clone is then deleted, and the command with it.
import { existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, renameSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

/** Puts the package's folder back. It does nothing outside npm's temporary clone, so `npm link` keeps its link. */
export function undoGlobalLink(name) {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !basename(process.cwd()).startsWith("git-clone")) return;
  const packages = join(prefix, "lib", "node_modules");
  const link = join(packages, name);
  if (!existsSync(link) || !lstatSync(link).isSymbolicLink() || realpathSync(link) !== realpathSync(".")) return;
  const setAside = readdirSync(packages).find((entry) => entry.startsWith(`.${name}-`));
  unlinkSync(link);
  if (setAside) renameSync(join(packages, setAside), link);
  else mkdirSync(link);
}
