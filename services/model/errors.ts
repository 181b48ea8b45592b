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

/** The caller has no valid token. */
export class AccessError extends Error {
  override readonly name: string = 'AccessError';
}

/** Wrappers are passed over: a failed query's own message holds all its parameters. */
export function rootCause(error: unknown): unknown {
  if (error instanceof AggregateError) return rootCause(error.errors[0]);
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}

export function messageOf(error: unknown): string {
  const cause = rootCause(error);
  return cause instanceof Error ? cause.message : String(cause);
}
