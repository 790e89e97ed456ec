/**
 * A failure that docNerd foresaw. Its message is written for the person who asked: it names the cause
 * and the repair. Any other error is a bug of ours, and is reported as one.
 */
export class Failure extends Error {
  override readonly name: string = "Failure";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
