// Lets `npm test`, `npm run demo` and `npm start` work in a fresh clone with no step before them.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

const root = new URL("..", import.meta.url);

// The install's output goes to standard error, so that the command's own output stays clean.
if (!existsSync(new URL("node_modules/.package-lock.json", root))) {
  execSync("npm ci --include=dev", { cwd: root, stdio: ["ignore", process.stderr, "inherit"] });
}
