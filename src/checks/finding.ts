/** Something wrong with a page, found by a check or by the reviewer. */
export interface Finding {
  readonly check: string;
  readonly path: string;
  readonly line?: number;
  readonly message: string;
}
