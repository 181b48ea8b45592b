// The benchmarks use this too, so it is typed and does not import vitest.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chownSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { findProgram, type Options, type Process, scratchFolder, startCli, startProcess } from './processes.ts';

interface Server {
  process: Process;
  /** Starts it again, on the same port and store. */
  start(): Promise<void>;
  /** The same, for a caller that keeps the process itself and does not wait for it. */
  spawn(): Process;
}

export type Nats = Server & { port: number; url: string; wipe(): void };
export type Postgres = Server & Databases;

interface Databases {
  port: number;
  query(url: string, text: string): Promise<pg.QueryResultRow[]>;
  newDatabase(): Promise<string>;
}

export function freePort(): Promise<number> {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
}

async function startRestartable(program: string, words: string[], ready: RegExp, options?: Options): Promise<Server> {
  const spawn = (): Process => startProcess(findProgram(program) ?? program, words, options);
  const server = {
    process: spawn(),
    spawn,
    async start(): Promise<void> {
      server.process = spawn();
      await server.process.printed(ready);
    },
  };
  await server.process.printed(ready);
  return server;
}

export async function startNats(...words: string[]): Promise<Nats> {
  const [port, store] = [await freePort(), join(scratchFolder(), 'store')];
  const server = await startRestartable(
    'nats-server',
    ['-js', '-a', '127.0.0.1', '-p', `${port}`, '-sd', store, ...words],
    /Server is ready/,
  );
  return Object.assign(server, {
    port,
    url: `nats://127.0.0.1:${port}`,
    wipe: () => rmSync(store, { recursive: true }),
  });
}

/** Nodes of one JetStream cluster. They may not have elected a leader yet. */
export async function startNatsCluster(size: number): Promise<Nats[]> {
  const routes = (await Promise.all(Array.from({ length: size }, freePort))).map((port) => `nats://127.0.0.1:${port}`);
  return Promise.all(
    routes.map((route, at) =>
      startNats('--name', `node-${at}`, '--cluster_name', 'lab', '--cluster', route, '--routes', routes.join()),
    ),
  );
}

/** Postgres refuses to run as root. */
function unprivileged(): { uid: number; gid: number } | undefined {
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid?.() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : undefined;
}

async function query(url: string, text: string): Promise<pg.QueryResultRow[]> {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

export function postgresAt(port: number): Databases {
  const urlOf = (name: string): string => `postgres://lab@127.0.0.1:${port}/${name}`;
  const newDatabase = async (): Promise<string> => {
    const name = `catalog_${randomBytes(6).toString('hex')}`;
    await query(urlOf('postgres'), `create database ${name}`);
    return urlOf(name);
  };
  return { port, query, newDatabase };
}

export async function startPostgres(...settings: string[]): Promise<Postgres> {
  const [port, cwd, user] = [await freePort(), scratchFolder(), unprivileged()];
  if (user) chownSync(cwd, user.uid, user.gid);
  execFileSync(findProgram('initdb') ?? 'initdb', '-D data -U lab -A trust -E UTF8 --locale=C --no-sync'.split(' '), {
    cwd,
    ...user,
  });
  const words = ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', '', ...settings];
  const server = await startRestartable('postgres', words, /ready to accept connections/, {
    cwd,
    ...user,
    finalSignal: 'SIGQUIT',
  });
  return Object.assign(server, postgresAt(port));
}

export async function startServer(
  words: string[],
  options?: Options,
): Promise<Process & { grpc: string; http: string }> {
  const server = startCli(['serve', '--json', '--grpc-port', '0', '--http-port', '0', ...words], options);
  const [line] = await server.printed(/^\{"grpc".*$/m);
  return Object.assign(server, JSON.parse(line));
}

export function selfSignedCertificate(): { cert: string; key: string } {
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratchFolder(), name));
  const words = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost';
  const names = ['-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
  execFileSync('openssl', [...words.split(' '), ...names, '-out', cert, '-keyout', key], { stdio: 'ignore' });
  return { cert, key };
}
