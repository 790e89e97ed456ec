// A runner starts an action from a bare checkout, and `dist/` is not committed.
import { execFileSync, execSync } from "node:child_process";
import { existsSync } from "node:fs";

const root = new URL("..", import.meta.url);
const main = new URL("dist/action/main.js", root);

// The inputs hold tokens, which are no business of the installer's or the compiler's.
const withoutInputs = Object.entries(process.env).filter(([name]) => !name.startsWith("INPUT_"));
const env = { ...Object.fromEntries(withoutInputs), npm_config_ignore_scripts: "true" };
const options = { cwd: root, env, stdio: "inherit" };

execFileSync(process.execPath, ["scripts/install-once.mjs"], options);
if (!existsSync(main)) execSync("npm run build", options);
await import(main.href);
