// Tells a NATS that is away from one that is set up wrongly.
import { ErrorCode, type NatsError } from 'nats';
import { rootCause, UnavailableError } from '../../model/errors.ts';

/** A name that does not exist is left out, as a mistake. One that cannot be looked up just now is not. */
const AWAY_CODES = new Set<string>([
  ErrorCode.ConnectionRefused,
  ErrorCode.ConnectionTimeout,
  ErrorCode.Timeout,
  ErrorCode.Disconnect,
  ...['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH', 'ENETDOWN', 'EAI_AGAIN'],
]);
/** JetStream's: results incomplete, no suitable peers, no leader, stream offline, consumer offline. */
const ELECTION_CODES = new Set([10_004, 10_005, 10_008, 10_118, 10_119]);

export class NatsOutageError extends UnavailableError {}

/** Whether NATS is down, out of reach or holding an election. */
export function isNatsOutage(error: unknown): boolean {
  const cause = rootCause(error);
  const { code, api_error } = (cause ?? {}) as NatsError;
  return cause instanceof NatsOutageError || AWAY_CODES.has(code) || ELECTION_CODES.has(Number(api_error?.err_code));
}

/** Words a failure for the user, and keeps whether it was an outage. */
export function explained(error: unknown, message: string): UnavailableError {
  return isNatsOutage(error) ? new NatsOutageError(message) : new UnavailableError(message);
}
