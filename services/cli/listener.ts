import { createSecureContext } from 'node:tls';
import { checkListener, type Listener } from '../api/access.ts';
import { InputError, messageOf } from '../model/errors.ts';
import { readFlagFile } from '../queue/flag-file.ts';
import { type TokenOptions, tokenFrom } from './token.ts';

export interface ListenOptions extends TokenOptions {
  host: string;
  allowedHosts?: string;
  tlsCert?: string;
  tlsKey?: string;
}

function tlsFrom({ tlsCert, tlsKey }: ListenOptions): Listener['tls'] {
  if (!tlsCert && !tlsKey) return undefined;
  if (!tlsCert || !tlsKey) throw new InputError('--tls-cert and --tls-key go together. Give both, or neither.');
  const tls = { cert: readFlagFile('--tls-cert', tlsCert), key: readFlagFile('--tls-key', tlsKey) };
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new InputError(`--tls-cert and --tls-key must be a PEM certificate and its key (${messageOf(error)}).`);
  }
  return tls;
}

export function listenerFrom(options: ListenOptions): Omit<Listener, 'port'> {
  const allowedHosts = options.allowedHosts?.split(',').map((name) => name.trim());
  const listener = { host: options.host, allowedHosts, token: tokenFrom(options), tls: tlsFrom(options) };
  checkListener(listener);
  return listener;
}
