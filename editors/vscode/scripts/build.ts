// Writes dist/ and LICENSE.txt. npm runs it in the extension's folder.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { grammar } from "../src/grammar";

/** The licence of a bundled package, which must travel with its code. */
function notice(folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (!file) throw new Error(`${folder} has no licence file`);
  return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
}

function writeTexts(path: string, texts: string[]): void {
  writeFileSync(path, texts.join(`\n${"-".repeat(80)}\n\n`));
}

rmSync("dist", { recursive: true, force: true });
const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});
writeFileSync("dist/myhill.tmLanguage.json", JSON.stringify(grammar));

const bundled = Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
writeTexts("dist/THIRD-PARTY-NOTICES.txt", [...new Set(bundled)].sort().map(notice));
writeTexts("LICENSE.txt", [
  "You may use this extension under either of these licences, at your option.\n",
  ...["MIT", "APACHE"].map((name) => readFileSync(`../../LICENSE-${name}`, "utf8")),
]);
