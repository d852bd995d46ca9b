/** Serves a fixed set of files from memory, on the loopback address. No request ever names a path on the disk. */
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";
import { refuse } from "../../grammar/diagnostic.js";

export const LOOPBACK = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
};

export async function serve(files: ReadonlyMap<string, string>, port: number): Promise<Server> {
  const server = createServer(({ method, url = "", headers }, response) => {
    const name = url.replace(/\?.*/s, "").slice(1) || "index.html";
    // A page from elsewhere could point a name of its own at this address, and so read the program.
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "");
    const status = !isLocal ? 403 : method !== "GET" && method !== "HEAD" ? 405 : files.has(name) ? 200 : 404;
    response.writeHead(status, {
      "Content-Type": `${TYPES[status === 200 ? extname(name) : ""] ?? "text/plain"}; charset=utf-8`,
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-store",
    });
    response.end(status === 200 ? files.get(name) : `${response.statusMessage}\n`);
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    refuse(
      `cannot serve on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}`,
      undefined,
      "--port names another, and 0 any free one",
    );
  }
  return server;
}
