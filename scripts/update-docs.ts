import { readFileSync, writeFileSync } from "node:fs";
import { drawLabPictures } from "./lab-pictures.js";
import { manualPages, refreshed } from "./manual.js";

const asked: string[] = process.argv.slice(2);
for (const path of asked.length > 0 ? asked : manualPages()) {
  const { text, charts } = refreshed(readFileSync(path, "utf8"));
  for (const [file, content] of [[path, text] as const, ...charts]) writeFileSync(file, content);
}
if (asked.length === 0 || asked.includes("docs/lab.md")) await drawLabPictures();
