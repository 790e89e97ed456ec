import { once } from "node:events";
import { copyFileSync, existsSync } from "node:fs";
import { run } from "probot";
import { hasCredentials } from "../app/credentials.ts";
import { serveThreaded } from "../app/serve-threaded.ts";
import { Failure } from "../failure.ts";
import { serverEnvironment } from "./environment.ts";
import { EXIT, type Exit } from "./terminal.ts";

/** Runs the App, or Probot's registration wizard while there is no App yet. */
export async function serveCommand(): Promise<Exit> {
  const env = serverEnvironment();
  if (hasCredentials(env)) {
    const app = await serveThreaded(env);
    await Promise.race(["SIGINT", "SIGTERM"].map((signal) => once(process, signal)));
    await app.stop();
  } else if (env.NODE_ENV === "production") {
    throw new Failure(
      "APP_ID and PRIVATE_KEY are not set. To register an App, start once without NODE_ENV=production.",
    );
  } else {
    // The wizard reads the manifest from the working folder. Without one it would ask for no permissions.
    if (!existsSync("app.yml")) copyFileSync(new URL("../../app.yml", import.meta.url), "app.yml");
    await run(() => undefined);
  }
  return EXIT.fine;
}
