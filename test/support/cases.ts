import { readFileSync } from "node:fs";

export const caseText = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url), "utf8");
export const cases = (name) => JSON.parse(caseText(`${name}.json`));
export const objectCode = (name) => caseText(`programs/${name}.secd`);
export const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url), "utf8");
