import { fileURLToPath } from "node:url";

/** A file of the installed package. This module is two folders down in it, both in `dist/cli/` and bundled in `dist/bin/`. */
export function inPackage(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

/** The JavaScript with which a thread or a process starts on one of the services of `main.ts`. */
export function scriptFor(service: "serveSweep" | "serveMarking"): string {
  return `require(${JSON.stringify(inPackage("dist/bin/secd.js"))}).command.${service}()`;
}
