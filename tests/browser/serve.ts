// A plain static server that has dist/ under a sub-path and nothing else.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";

const BASE = "/some/course/lab/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export default async function serve(): Promise<() => void> {
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "/", "http://localhost").pathname;
    const file = path.startsWith(BASE) ? path.slice(BASE.length) || "index.html" : "missing";
    readFile(new URL(`../../dist/${file}`, import.meta.url)).then(
      (body) => response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  process.env.SITE = `http://127.0.0.1:${String((server.address() as AddressInfo).port)}${BASE}`;
  return () => server.close();
}
