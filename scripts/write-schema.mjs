import { writeFileSync } from "node:fs";
import { settingsJsonSchema } from "../src/settings/json-schema.ts";

const file = new URL("../settings.schema.json", import.meta.url);
writeFileSync(file, JSON.stringify(settingsJsonSchema(), undefined, 2));
