// The built page, for tests and measurements. They run in the folder web.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";

export const PAGE = "dist/index.html";

export function hashOf(input: Record<string, string>): string {
  const entries = Object.entries(input).map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
  return `#${entries.join("&")}`;
}

export function addressOf(input: Record<string, string>): string {
  return pathToFileURL(PAGE).href + hashOf(input);
}

/** The very WebAssembly that the page holds. */
export function compiledFromPage(): Promise<WebAssembly.Module> {
  const packed = /<script id="wasm"[^>]*>([^<]*)/.exec(readFileSync(PAGE, "utf8"))?.[1] ?? "";
  return WebAssembly.compile(gunzipSync(Buffer.from(packed, "base64")));
}
