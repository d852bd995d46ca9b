// Bundles the command and the lab.
import { bundleCommand } from "./bundle-command.js";
import { bundleLab } from "./bundle-lab.js";

await bundleCommand();
await bundleLab();
