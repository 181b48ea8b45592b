/** The caller's input is wrong. The message names the field and the remedy. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** An id names nothing in the catalog. */
export class NotFoundError extends InputError {
  override readonly name: string = 'NotFoundError';
}

/** The request is well formed, but what it refers to is in the wrong state for it. */
export class ConflictError extends InputError {
  override readonly name: string = 'ConflictError';
}

/** Something this machine needs is missing, busy or out of reach. */
export class UnavailableError extends Error {
  override readonly name: string = 'UnavailableError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
