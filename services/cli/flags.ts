// Flags that several commands share.
import { Option } from 'commander';
import { ENGINES, USUAL_HTTP_PORT } from '../model/choices.ts';
import { wholeNumberFrom } from './arguments.ts';

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** --nats-url also reads RITZSCAPE_NATS_URL, and so on. */
export function setting(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`RITZSCAPE_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

export function port(flags: string, description: string): Option {
  return setting(flags, `${description}; 0 picks a free one`).argParser(wholeNumberFrom(0, 65_535));
}

export const engine = (): Option => choice('--engine <name>', 'what trains the network (default: auto)', ENGINES);
export const threads = (): Option =>
  new Option('--threads <count>', 'runs at once (default: one for each core)').argParser(wholeNumberFrom(1, 1024));
export const limit = (): Option =>
  new Option('--limit <count>', 'show at most this many').argParser(wholeNumberFrom(1));
export const data = (): Option => setting('--data <dir>', 'folder of the embedded catalog').default('.ritzscape');
export const databaseUrl = (): Option => setting('--database-url <url>', 'postgres://USER:PASSWORD@HOST/DATABASE');
export const natsUrl = (): Option => setting('--nats-url <url>', 'nats://[USER:PASSWORD@]HOST:4222, or tls://…');

function grouped(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

function token(): Option[] {
  return [
    setting('--token <text>', 'the shared secret; the variable keeps it out of "ps"'),
    setting('--token-file <file>', 'a file that holds it'),
  ];
}

export function connection(): Option[] {
  return grouped('Catalog:', [
    data(),
    setting('--server <host:port>', "a running coordinator's gRPC address"),
    ...token(),
    setting('--tls', 'connect with TLS'),
    setting('--tls-ca <file>', 'connect with TLS, and trust this certificate'),
  ]);
}

export function listening(): Option[] {
  return grouped('Access:', [
    setting('--host <address>', 'where to listen; any but loopback needs a token').default('127.0.0.1'),
    ...token(),
    setting('--allowed-hosts <names>', "other names for this server in a browser's address bar, with commas between"),
    setting('--tls-cert <file>', 'serve TLS with this PEM certificate'),
    setting('--tls-key <file>', 'and this key'),
  ]);
}

export function nats(): Option[] {
  return grouped('NATS:', [
    setting('--nats-namespace <name>', 'keeps apart coordinators that share a NATS server').default('ritzscape'),
    setting('--nats-creds <file>', 'a .creds file'),
    setting('--nats-ca <file>', 'use TLS, and trust this certificate'),
    setting('--nats-cert <file>', 'a client certificate'),
    setting('--nats-key <file>', 'and its key'),
  ]);
}

export const logLevel = (): Option =>
  setting('--log-level <level>', 'least level to log').choices(['info', 'warn', 'error', 'silent']).default('info');

export function running(): Option[] {
  return [
    threads(),
    new Option('--detach', 'return at once and leave it running'),
    port('--http-port <port>', `for the dashboard (default: ${USUAL_HTTP_PORT} if it is free)`),
    new Option('--keep-serving', 'on a terminal, keep the dashboard up when the campaign ends'),
  ];
}

export const waitSeconds = (): Option =>
  setting('--wait-seconds <time>', 'at the start, how long to wait for a server that is down')
    .argParser(wholeNumberFrom(0))
    .default(60);
