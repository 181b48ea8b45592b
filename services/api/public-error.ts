import { isPassingFailure } from '../coordinator/coordinator.ts';
import { AccessError, InputError, messageOf, UnavailableError } from '../model/errors.ts';
import type { Log } from '../model/log.ts';

/** What a caller is told. The detail of an unforeseen error goes to the log alone. */
export function publicError(error: unknown, log: Log): Error {
  if (error instanceof InputError || error instanceof AccessError || error instanceof UnavailableError) return error;
  if (isPassingFailure(error))
    return new UnavailableError('The coordinator cannot use its database just now. Try again.');
  log.error({ reason: messageOf(error) }, 'a request failed');
  return new Error("The request failed. The coordinator's log has the cause.");
}
