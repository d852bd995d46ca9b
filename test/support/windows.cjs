// Preloaded, this makes Node behave as 22.12 to 22.16 and 24.0 to 24.1 do on Windows.
const fs = require("node:fs");

Object.defineProperty(process, "platform", { value: "win32" });

/** NTFS keeps a sequence number in the top bits, so the ids of neighbours round to one double. */
const SEQUENCE = 0x7fffn << 48n;
const SERIAL = 0x9abcdef0n;

function reporting(name, dev) {
  const real = fs[name];
  fs[name] = (file, options) => {
    const stats = real(file, options);
    if (!stats) return stats;
    const type = options?.bigint ? BigInt : Number;
    return Object.assign(stats, {
      dev: type(dev),
      ino: type(SEQUENCE + BigInt(stats.ino)),
      birthtimeMs: type(0),
      birthtimeNs: 0n,
    });
  };
}
reporting("fstatSync", SERIAL);
for (const name of ["statSync", "lstatSync"]) reporting(name, BigInt(process.env.DEV_IN_STAT ?? 0));

// A process that sends itself a signal is terminated, with the status 1.
process.kill = () => process.reallyExit(1);
