import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP, isIPv6 } from 'node:net';
import { AccessError, InputError } from '../model/errors.ts';

const LEAST_TOKEN_LENGTH = 8;

/** Where a server listens, and who may use it. */
export interface Listener {
  host: string;
  port: number;
  token?: string;
  /** Names that browsers may use for it, besides its own. */
  allowedHosts?: string[];
  tls?: { cert: Buffer; key: Buffer };
}

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  return host === 'localhost' || (isIP(host) !== 0 && loopback.check(host, isIPv6(host) ? 'ipv6' : 'ipv4'));
}

export function hostAndPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function checkTokenText(token: string): void {
  if (!/^[!-~]+$/.test(token))
    throw new InputError('The token may hold only visible ASCII characters, with no spaces.');
}

export function checkListener({ host, token }: Pick<Listener, 'host' | 'token'>): void {
  const remedy = 'Set RITZSCAPE_TOKEN, for example to the output of "openssl rand -hex 24".';
  if (!token) {
    if (!isLoopback(host))
      throw new InputError(`--host ${host} can be reached from other machines, so it needs a token. ${remedy}`);
    return;
  }
  checkTokenText(token);
  if (token.length < LEAST_TOKEN_LENGTH)
    throw new InputError(`The token needs at least ${LEAST_TOKEN_LENGTH} characters. ${remedy}`);
}

export function isToken(offered: string, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(offered), digest(token));
}

export function checkAuthorization(header: string | undefined, token: string | undefined): void {
  if (!token || isToken(/^bearer +(.*)$/i.exec(header ?? '')?.[1] ?? '', token)) return;
  if (/^bearer +\S/i.test(header ?? ''))
    throw new AccessError("That is not this server's token. Set RITZSCAPE_TOKEN to the one that it was started with.");
  throw new AccessError('This server needs its token. Set RITZSCAPE_TOKEN, or send "authorization: Bearer TOKEN".');
}
