import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FOLDER = "test/compatibility/old-repository";
const read = (path) => readFileSync(join(FOLDER, path), "utf8");

export const OLD_CONFIG = read("config.yaml");
export const OLD_RULES = Object.fromEntries(
  readdirSync(join(FOLDER, "house-rules")).map((name) => [
    `house-rules/${name}`,
    read(`house-rules/${name}`),
  ]),
);
