import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/chromium";

export default defineConfig({
  testDir: "tests",
  forbidOnly: true,
  workers: 1,
  reporter: "list",
  // These only end a test that hangs. No test measures time.
  timeout: 300_000,
  expect: { timeout: 30_000 },
  use: { launchOptions },
});
