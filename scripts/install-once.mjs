// Lets `npm test`, `npm run demo` and `npm start` work in a fresh clone with no step before them.
// `prepare` needs it too: `npm pack` in a fresh clone has no compiler yet.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const root = new URL("..", import.meta.url);
// The install would run `prepare`, and so build a second time.
const scripts = process.env.npm_lifecycle_event === "prepare" ? " --ignore-scripts" : "";
const install = `npm ci --include=dev${scripts}`;

// The install's output goes to standard error, so that the command's own output stays clean.
if (!existsSync(new URL("node_modules/.package-lock.json", root))) {
  execSync(install, { cwd: root, stdio: ["ignore", process.stderr, "inherit"] });
}
