// Tells a NATS that is away from one that is set up wrongly.
import { JetStreamApiCodes, JetStreamApiError } from '@nats-io/jetstream';
import { ConnectionError, RequestError, TimeoutError } from '@nats-io/nats-core';
import { rootCause, UnavailableError } from '../../model/errors.ts';

/** A name that does not exist is left out, as a mistake. One that cannot be looked up just now is not. */
const AWAY_CODES = new Set([
  ...['ECONNREFUSED', 'ECONNRESET', 'EPIPE', 'ETIMEDOUT'],
  ...['EHOSTUNREACH', 'EHOSTDOWN', 'ENETUNREACH', 'ENETDOWN', 'EAI_AGAIN'],
]);
/** JetStream's: results incomplete, no suitable peers, no leader, stream offline, consumer offline. */
const ELECTION_CODES = new Set([10_004, 10_005, 10_008, 10_118, 10_119]);

export class NatsOutageError extends UnavailableError {}

/** The library's errors that, with no cause behind them, mean that a server was silent or hung up. */
const SILENCES = [NatsOutageError, TimeoutError, ConnectionError, RequestError];

/** Whether NATS is down, out of reach or holding an election. */
export function isNatsOutage(error: unknown): boolean {
  const cause = rootCause(error);
  if (cause instanceof JetStreamApiError) return ELECTION_CODES.has(cause.code);
  return SILENCES.some((kind) => cause instanceof kind) || AWAY_CODES.has(String(Object(cause).code));
}

/** Words a failure for the user, and keeps whether it was an outage. */
export function explained(error: unknown, message: string): UnavailableError {
  return isNatsOutage(error) ? new NatsOutageError(message) : new UnavailableError(message);
}

/** For `catch`: turns these answers of JetStream's into nothing. */
export function unlessMissing(...what: ('StreamNotFound' | 'ConsumerNotFound')[]): (error: unknown) => undefined {
  return (error: unknown): undefined => {
    if (!(error instanceof JetStreamApiError && what.some((each) => error.code === JetStreamApiCodes[each])))
      throw error;
  };
}
