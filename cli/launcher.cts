#!/usr/bin/env node
/**
 * Becomes `dist/bin/secd.js`. Compiling the command's JavaScript would take longer than a short run does,
 * so the build leaves V8's bytecode beside it. Any other Node does without, and starts a little later.
 */
const { existsSync, readFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

const bundle: string = `${__dirname}/main.js`;
const cache: string = `${__dirname}/${process.version}-${process.platform}-${process.arch}.cache`;

// The bundle is ASCII, which needs no decoding, and is one function of what a CommonJS module is given.
const script = new Script(readFileSync(bundle, "latin1"), {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
const command = {} as typeof import("./main.js");
// The chunks of the other commands ask for this one by its name.
require.cache[bundle] = { exports: command, loaded: true } as NodeJS.Module;
script.runInThisContext()(command, require, bundle, __dirname);

module.exports = { command, script, cache };
if (require.main === module) void command.main(process.argv.slice(2)).then(command.leave);
