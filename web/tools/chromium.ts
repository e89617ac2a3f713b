// The browser of the machine. Playwright's own is never fetched.

import { execFileSync } from "node:child_process";

const name = process.env.CHROMIUM ?? "chromium";

export const launchOptions = {
  executablePath: execFileSync("sh", ["-c", 'command -v "$0"', name], { encoding: "utf8" }).trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
};
