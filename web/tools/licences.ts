// The notices of all that the page is made of, which must travel with it.

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

interface Crate {
  name: string;
  version: string;
  manifest_path: string;
  /** Null for the project's own. */
  source: string | null;
}

const TARGET = "wasm32-unknown-unknown";

function cargo(command: string): string {
  return execFileSync("cargo", [...command.split(" "), "--locked"], { encoding: "utf8", maxBuffer: 1 << 26 });
}

/** The name and folder of each crate that the WebAssembly is linked from. */
function crates(): [string, string][] {
  const tree = cargo(`tree --package gramlens-web --target ${TARGET} --edges normal,no-proc-macro --prefix none`);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const { packages } = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${TARGET}`)) as {
    packages: Crate[];
  };
  return packages
    .filter(({ name, version, source }) => source !== null && linked.has(`${name} v${version}`))
    .map((crate) => [crate.name, dirname(crate.manifest_path)]);
}

/** Each text once, under the names of those that have it. The result can stand in an HTML comment. */
export function licences(npmPackages: string[]): string {
  const holders = new Map<string, string[]>();
  const folders = [...npmPackages.map((name): [string, string] => [name, `node_modules/${name}`]), ...crates()];
  for (const [name, folder] of folders) {
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|copyright)/i.test(file));
    if (files.length === 0) throw new Error(`${name} has no licence file`);
    // Apache's long text is an alternative wherever MIT's is there too.
    const hasMit = files.some((file) => /mit/i.test(file));
    for (const file of files.filter((file) => !(hasMit && /apache/i.test(file)))) {
      const text = readFileSync(join(folder, file), "utf8").trim();
      holders.set(text, [...(holders.get(text) ?? []), name]);
    }
  }
  const notices = [...holders].map(([text, names]) => `== ${names.join(", ")}\n\n${text}\n`);
  return notices.join("\n").replace(/--(!?)>/g, "--$1 >");
}
