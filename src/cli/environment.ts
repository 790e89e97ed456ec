import { existsSync } from "node:fs";
import type { Environment } from "../jobs/operator.ts";

/** The process's environment, filled in from `.env`. Whatever inspects the server must read it as `serve` does. */
export function serverEnvironment(): Environment {
  if (existsSync(".env")) process.loadEnvFile();
  return process.env;
}
