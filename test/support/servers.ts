import { execFileSync } from 'node:child_process';
import { chownSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { scratchFolder, startProcess } from './processes.ts';
import { findProgram } from './system-packages.ts';

export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

export async function startNats(...words) {
  const [port, store] = [await freePort(), join(scratchFolder(), 'store')];
  const nats = {
    port,
    url: `nats://127.0.0.1:${port}`,
    async start() {
      nats.process = startProcess(findProgram('nats-server'), [
        '-js',
        '-a',
        '127.0.0.1',
        '-p',
        `${port}`,
        '-sd',
        store,
        ...words,
      ]);
      await nats.process.printed(/Server is ready/);
    },
    wipe: () => rmSync(store, { recursive: true }),
  };
  await nats.start();
  return nats;
}

/** Postgres refuses to run as root. */
function unprivileged() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid() === 0 ? { uid: idOf('-u'), gid: idOf('-g') } : {};
}

export async function startPostgres() {
  const [port, cwd, user] = [await freePort(), scratchFolder(), unprivileged()];
  if (user.uid) chownSync(cwd, user.uid, user.gid);
  execFileSync(
    findProgram('initdb'),
    ['-D', 'data', '-U', 'lab', '-A', 'trust', '-E', 'UTF8', '--locale=C', '--no-sync'],
    { cwd, ...user },
  );
  const urlOf = (name) => `postgres://lab@127.0.0.1:${port}/${name}`;
  let databases = 0;
  const postgres = {
    async start() {
      const words = ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', ''];
      postgres.process = startProcess(findProgram('postgres'), words, { cwd, ...user, finalSignal: 'SIGQUIT' });
      await postgres.process.printed(/ready to accept connections/);
    },
    async query(url, text) {
      const client = new pg.Client(url);
      await client.connect();
      return (await client.query(text).finally(() => client.end())).rows;
    },
    async newDatabase() {
      const name = `catalog_${++databases}`;
      await postgres.query(urlOf('postgres'), `create database ${name}`);
      return urlOf(name);
    },
  };
  await postgres.start();
  return postgres;
}

export function selfSignedCertificate() {
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(scratchFolder(), name));
  const words = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -subj /CN=localhost';
  const names = ['-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
  execFileSync('openssl', [...words.split(' '), ...names, '-out', cert, '-keyout', key], { stdio: 'ignore' });
  return { cert, key };
}
