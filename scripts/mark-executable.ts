// tsc writes plain files, and `npx secd` in a checkout needs the command to be executable.
import { chmodSync } from "node:fs";

chmodSync("dist/cli/secd.js", 0o755);
