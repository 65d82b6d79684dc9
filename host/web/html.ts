// The page as one file: its script, its style and, for a file of records, its data.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "../platform/package.js";
import type { FileState } from "./state.js";

const built = (name: string): string => readFileSync(packagePath(`dist/bin/${name}`), "utf8");
const hashOf = (source: string): string => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** Without `file`, the page asks the station that served it. */
export function pageHtml(file?: FileState): string {
  const [script, style] = [built("page.js"), built("page.css")];
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:`;
  // Without a "<", no text in the data can end its element.
  const data = JSON.stringify(file ?? null).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}${file ? "" : "; connect-src 'self'"}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>tecsonde</title>
<style>${style}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="file">${data}</script>
<script>${script}</script>
</html>
`;
}
