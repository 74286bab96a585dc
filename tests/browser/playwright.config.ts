import { defineConfig } from "@playwright/test";

export default defineConfig({
  globalSetup: "./serve.ts",
  outputDir: "../../target/browser",
  forbidOnly: true,
  reporter: "list",
  // The page uses every core itself.
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1440, height: 900 },
    // The test of offline use turns them on.
    serviceWorkers: "block",
    actionTimeout: 15_000,
    launchOptions: { executablePath: process.env.CHROMIUM },
  },
  projects: [
    { name: "tests", testMatch: "*.spec.ts" },
    { name: "benchmarks", testDir: "../../benches", testMatch: "*.bench.mts", timeout: 240_000 },
  ],
});
