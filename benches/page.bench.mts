// The simulator's speed, and the page's response to a slider and to a drag.
import { bench, cli, entry, link, median, openWithOneWorker, percentile, reaches, repeat, report, site, timeNatively, timeUntil, ZIPF } from "./tools.mts";

bench("a binary tree of 15 on one worker", async ({ page }) => {
  const address = link({
    topology: "{ kind = 'tree', arity = 2, depth = 3 }",
    workload: ZIPF,
    cache: "{ size = 100 }",
    strategy: `[{ eviction = 'lru' }, { eviction = 'lru', admission = 'lcd' }, { eviction = 'lru', admission = { kind = 'lcp', p = 0.1 } }]`,
    run: "{ warmup = 200000, measure = 2000000 }",
  });
  const millions = 3 * 2.2;
  await openWithOneWorker(page);
  const [browser, native] = [await repeat(5, () => timeUntil(page, address)), await repeat(5, () => timeNatively(address))];
  report("one worker", (millions / browser) * 1000, "million requests/s");
  report("one native thread", (millions / native) * 1000, "million requests/s");
  report("worker over native", native / browser, "×");
});

bench("a slider, while the simulation runs", async ({ page }) => {
  await page.goto(site());
  await reaches(page, "done");
  const { model, simulated, longest } = await page.evaluate(async () => {
    const slider = document.querySelector<HTMLInputElement>("input[aria-label='Skew α']");
    const chart = document.querySelector<HTMLCanvasElement>(".chart canvas");
    if (!slider || !chart) throw new Error("No slider or chart.");
    const times = { model: [] as number[], simulated: [] as number[], longest: 0 };
    const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
    let beat = performance.now();
    const pulse = setInterval(() => {
      times.longest = Math.max(times.longest, performance.now() - beat);
      beat = performance.now();
    }, 4);
    for (let i = 0; i < 30; i++) {
      const start = performance.now();
      slider.value = String(0.5 + i / 30);
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      await pause(0);
      for (const curve of ["model", "simulated"] as const) {
        while (chart.dataset[curve] === "0") await pause(1);
        times[curve].push(performance.now() - start);
      }
      await pause(150);
    }
    clearInterval(pulse);
    return times;
  });
  report("to the model's curve, median", median(model), "ms");
  report("to the model's curve, slowest of 30", percentile(model, 1), "ms");
  report("to the first simulated points, median", median(simulated), "ms");
  report("longest that the page's thread was held", longest, "ms");
});

bench("dragging and panning 1,023 routers", async ({ page }) => {
  await page.goto(link({ topology: "{ kind = 'tree', arity = 2, depth = 9 }" }));
  await reaches(page, "done");
  const box = await page.getByRole("application").boundingBox();
  if (!box) throw new Error("No picture.");
  await page.getByRole("application").press("Control+a");
  const root = await page.getByRole("application").evaluate((canvas: HTMLCanvasElement) => {
    const column = canvas.getContext("2d")?.getImageData(canvas.width / 2, 0, 1, canvas.height).data ?? [];
    return Math.floor(column.findIndex((channel) => channel > 0) / 4) + 6;
  });
  for (const [name, x, y] of [["dragging them all", box.width / 2, root], ["panning", 20, 20]] as const) {
    await page.mouse.move(box.x + x, box.y + y);
    await page.mouse.down();
    const gaps = page.evaluate(async () => {
      const times: number[] = [];
      while (times.length < 120) times.push(await new Promise<number>(requestAnimationFrame));
      return times.slice(1).map((time, i) => time - times[i]);
    });
    await page.mouse.move(box.x + x + 150, box.y + y + 60, { steps: 130 });
    const frames = await gaps;
    await page.mouse.up();
    report(`${name}: median frame`, median(frames), "ms");
    report(`${name}: 95th percentile frame`, percentile(frames, 0.95), "ms");
  }
  if (!cli(["show", "-"], page.url()).includes("custom")) throw new Error("The drag missed the routers.");
});

bench("every gallery entry", async ({ page }) => {
  await page.goto(link());
  const times = new Map<string, number>();
  for (const name of cli(["gallery"]).trim().split("\n").map((line) => line.split(" ")[0])) {
    times.set(name, await timeUntil(page, entry(name), ".chart canvas:not([data-simulated='0'])"));
  }
  report("to the first simulated curves, median", median([...times.values()]), "ms");
  for (const [name, time] of [...times].sort((a, b) => b[1] - a[1]).slice(0, 3)) report(`the same for ${name}`, time, "ms");
});
