// Against libCacheSim, on 10 million Zipf requests over 10,000 objects, with a cache of 100. The peer replays a file,
// and Cachescape makes its requests as it goes. The two take turns, so that both meet the same noise.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";

import { bench, link, median, openWithOneWorker, report, timeNatively, timeUntil, ZIPF, zipfRanks } from "./tools.mts";

const REQUESTS = 1e7;
const ROUNDS = 5;
const REPLAY = `import sys, time, libcachesim as peer
reader = peer.TraceReader(sys.argv[1], peer.TraceType.ORACLE_GENERAL_TRACE, peer.ReaderInitParam(ignore_obj_size=True))
cache, start = getattr(peer, sys.argv[2])(100, **({"hashpower": 12} if sys.argv[3] else {})), time.perf_counter()
cache.process_trace(reader)
print((time.perf_counter() - start) * 1000)`;

function scenario(eviction: string, topology = "kind = 'line', routers = 1", measure = REQUESTS): string {
  const parts = { topology: `{ ${topology} }`, workload: ZIPF, cache: "{ size = 100 }", strategy: `[{ eviction = '${eviction}' }]` };
  return link({ ...parts, run: `{ warmup = 0, measure = ${String(measure)} }` });
}

bench("against libCacheSim", async ({ page }, info) => {
  const [path, records] = [info.outputPath("zipf.bin"), Buffer.alloc(24 * REQUESTS, 0)];
  zipfRanks(10_000, 0.8, REQUESTS).forEach((rank, i) => {
    records.writeUInt32LE(rank, 24 * i + 4);
    records.writeUInt32LE(1, 24 * i + 12);
  });
  writeFileSync(path, records);
  const peer = (policy: string, tuned: string): number => Number(execFileSync(process.env.PEER_PYTHON ?? "python3", ["-c", REPLAY, path, policy, tuned], { stdio: "pipe" }));
  const race = async (name: string, policy: string, own: () => Promise<number> | number): Promise<void> => {
    const rounds: number[][] = [];
    while (rounds.length < ROUNDS) rounds.push([await own(), peer(policy, ""), peer(policy, "tuned")]);
    report(name, REQUESTS / 1000 / median(rounds.map(([own]) => own)), "million requests/s");
    report("  over libCacheSim as it comes", median(rounds.map(([own, usual]) => usual / own)), "×");
    report("  over libCacheSim with a hash table of 2^12", median(rounds.map(([own, , tuned]) => tuned / own)), "×");
  };
  for (const policy of ["LRU", "FIFO", "Sieve", "ARC", "LFU"]) {
    const address = scenario(policy.toLowerCase());
    await race(`native, one ${policy} cache`, policy, () => timeNatively(address));
  }
  await openWithOneWorker(page);
  for (const [name, topology] of [["one LRU cache", undefined], ["the tree of 15", "kind = 'tree', arity = 2, depth = 3"]]) {
    const address = scenario("lru", topology);
    await race(`Chromium, ${String(name)}`, "LRU", () => timeUntil(page, address));
  }
});
