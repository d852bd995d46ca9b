#!/usr/bin/env node
/**
 * Becomes `dist/bin/secd.js`. Compiling the command's JavaScript would take longer than a short run does,
 * so the build leaves V8's bytecode beside it. Any other Node does without, and starts a little later.
 */
const { readFileSync, writeFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

const bundle: string = `${__dirname}/main.js`;
const cache: string = `${__dirname}/${process.version}-${process.platform}-${process.arch}.cache`;
const source: Buffer = readFileSync(bundle);

/**
 * V8 checks only the length of the source, and crashes on damaged bytecode. So the cache holds the source and then the bytecode twice.
 * Comparing those takes a quarter of the time that Node needs to load a module with a checksum.
 */
function saveBytecode(): void {
  const bytecode = script.createCachedData();
  writeFileSync(cache, Buffer.concat([source, bytecode, bytecode]));
}

function soundBytecode(): Buffer | undefined {
  try {
    const saved = readFileSync(cache);
    const copies = saved.subarray(source.length);
    const bytecode = copies.subarray(0, copies.length / 2);
    const isOfThisSource = source.equals(saved.subarray(0, source.length));
    const isWhole = bytecode.equals(copies.subarray(bytecode.length));
    return isOfThisSource && isWhole ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

// The bundle is ASCII, which needs no decoding, and is one function of what a CommonJS module is given.
const script = new Script(source.toString("latin1"), { filename: bundle, cachedData: soundBytecode() });
const command = {} as typeof import("./main.js");
// The chunks of the other commands ask for this one by its name.
require.cache[bundle] = { exports: command, loaded: true } as NodeJS.Module;
script.runInThisContext()(command, require, bundle, __dirname);

module.exports = { command, script, cache, saveBytecode };
if (require.main === module) void command.main(process.argv.slice(2)).then(command.leave);
