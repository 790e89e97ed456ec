import { getPrivateKey } from "@probot/get-private-key";
import { Failure, messageOf } from "../failure.ts";
import { gitHubApiUrl, variable, type Environment } from "../jobs/operator.ts";

export function hasCredentials(env: Environment): boolean {
  return ["APP_ID", "PRIVATE_KEY", "PRIVATE_KEY_PATH"].some((name) => variable(env, name));
}

export function readCredentials(env: Environment): {
  appId: number;
  privateKey: string;
  baseUrl: string;
} {
  const appId = Number(variable(env, "APP_ID"));
  if (!Number.isInteger(appId)) throw new Failure("APP_ID must be the number on the App's settings page.");
  const baseUrl = gitHubApiUrl(env);
  return { appId, privateKey: readPrivateKey(env), baseUrl };
}

function readPrivateKey(env: Environment): string {
  const repair = "Set PRIVATE_KEY to the contents of the App's .pem file, or PRIVATE_KEY_PATH to its path.";
  let key: string | null;
  try {
    key = getPrivateKey({ env });
  } catch (error) {
    throw new Failure(`The App's private key cannot be read. ${repair} (${messageOf(error)})`);
  }
  if (key === null) throw new Failure(`The App has no private key. ${repair}`);
  return key;
}
