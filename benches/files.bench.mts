import { writeFileSync } from "node:fs";

import { bench, button, link, reaches, report, watchTasks, zipfRanks } from "./tools.mts";

bench("a trace of 10 million requests", async ({ page }, info) => {
  const [ranks, path] = [zipfRanks(1e6, 0.8, 1e7), info.outputPath("trace.csv")];
  writeFileSync(path, `time,id,size\n${Array.from(ranks, (rank, i) => `${String(i >> 8)},${String(rank * 7919)},4096`).join("\n")}`);
  await page.goto(link({ run: "{ replicas = 1 }" }));
  await reaches(page, "done");
  await button(page, "Files").click();
  await page.getByLabel("Choose files…").setInputFiles(path);
  await button(page, "Open").waitFor();
  const [longest, start] = [await watchTasks(page), performance.now()];
  await button(page, "Open").click();
  await page.locator(".facts").waitFor({ timeout: 60_000 });
  report("Loading it as CSV, with a million objects", (performance.now() - start) / 1000, "s");
  await reaches(page, "done");
  report("Longest task over 50 ms on the page, until the run is over", await longest(), "ms");
});
