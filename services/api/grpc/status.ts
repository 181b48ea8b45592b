import { Metadata, type StatusObject, status } from '@grpc/grpc-js';
import { AccessError, ConflictError, InputError, NotFoundError, UnavailableError } from '../../model/errors.ts';

/** Subclasses come before their parents. */
const CODES = [
  [NotFoundError, status.NOT_FOUND],
  [ConflictError, status.FAILED_PRECONDITION],
  [InputError, status.INVALID_ARGUMENT],
  [AccessError, status.UNAUTHENTICATED],
  [UnavailableError, status.UNAVAILABLE],
] as const;

/** Tells the server's own UNAVAILABLE from that of a broken connection. */
const FROM_SERVER = 'ritzscape-error';

export function statusFor(error: Error): StatusObject {
  const metadata = new Metadata();
  metadata.set(FROM_SERVER, '1');
  const code = CODES.find(([Type]) => error instanceof Type)?.[1] ?? status.INTERNAL;
  return { code, details: error.message.slice(0, 2000), metadata };
}

export function errorFor({ code, details, metadata }: StatusObject, address: string): Error {
  const isCutOff = code === status.UNAVAILABLE || code === status.CANCELLED || details.includes('RST_STREAM');
  if (isCutOff && metadata.get(FROM_SERVER).length === 0) {
    return new UnavailableError(
      `Cannot reach a coordinator at ${address} (${details.replace(/\s*Resolution note:.*/s, '')}). ` +
        'Check that it runs there, and that both sides or neither use TLS.',
    );
  }
  const Type = CODES.find((entry) => entry[1] === code)?.[0] ?? Error;
  return new Type(details);
}
