/** Something wrong with a page, found by a check or by the reviewer. */
export interface Finding {
  readonly check: string;
  readonly path: string;
  readonly line?: number;
  readonly message: string;
}

/** Drops whatever else a finding's maker kept on it. */
export function asFinding({ check, path, line, message }: Finding): Finding {
  return { check, path, line, message };
}
