import { folderSnapshot } from "../git/folder.ts";
import { localSettings } from "../jobs/local/open.ts";
import { EXIT, print, warn, type Exit } from "./terminal.ts";

const CREDENTIALS = new Set(["api_key", "token"]);

export async function configCommand(file: string | undefined): Promise<Exit> {
  const { settings, warnings } = await localSettings(folderSnapshot("."), file);
  warn(warnings);
  print(
    JSON.stringify(
      settings,
      (key, value: unknown) => (CREDENTIALS.has(key) && value ? "[redacted]" : value),
      2,
    ),
  );
  return EXIT.fine;
}
