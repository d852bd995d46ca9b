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

/** A copy that is this near to its original costs a compressed package nothing. */
const BLOCK = 16_384;

/** Without this, a cache that is cut between two blocks would look whole. */
const END: Buffer = Buffer.from("end of bytecode");

function blocksOf(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
}

/**
 * V8 checks only the length of the source, and crashes on damaged bytecode. So the cache holds the source and then each block of bytecode twice.
 * Comparing those takes a quarter of the time that Node needs to load a module with a checksum.
 */
function saveBytecode(): void {
  const doubled = blocksOf(script.createCachedData(), BLOCK).flatMap((block) => [block, block]);
  writeFileSync(cache, Buffer.concat([source, ...doubled, END]));
}

function soundBytecode(): Buffer | undefined {
  try {
    const saved = readFileSync(cache);
    const pairs = blocksOf(saved.subarray(source.length, -END.length), 2 * BLOCK);
    const blocks = pairs.map((pair) => pair.subarray(0, pair.length / 2));
    const isOfThisSource = source.equals(saved.subarray(0, source.length));
    const isWhole =
      END.equals(saved.subarray(-END.length)) &&
      blocks.every((block, at) => pairs[at]?.subarray(block.length).equals(block));
    return isOfThisSource && isWhole ? Buffer.concat(blocks) : undefined;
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
