// The web page's script and style, each as one file that host/web/html.ts puts into the page.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

/** The packages that went into a bundle keep their licences in it. */
function notices(inputs) {
  const packages = new Set(Object.keys(inputs).flatMap((path) => /.*node_modules\/[^/]+/.exec(path) ?? []));
  const notice = (folder) => `${folder.split("/").at(-1)}\n${readFileSync(`${folder}/LICENSE`, "utf8").trim()}`;
  return `/*!\n${[...packages].map(notice).join("\n\n")}\n*/`;
}

export async function buildPage() {
  const options = {
    entryPoints: ["host/web/page/main.ts", "host/web/page/style.css"].map((path) => ({ in: path, out: "page" })),
    outdir: "dist/bin",
    bundle: true,
    minify: true,
    target: "es2022",
    logLevel: "warning",
  };
  const { metafile } = await build({ ...options, metafile: true, write: false });
  await build({ ...options, banner: { js: notices(metafile.outputs["dist/bin/page.js"].inputs) } });
}
