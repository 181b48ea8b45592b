import { writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { findProgram, scratchFolder, startProcess } from './processes.ts';
import { freePort } from './servers.ts';

function atPort(url, port) {
  return Object.assign(new URL(url), { port }).href;
}

/** A way to Postgres that can be frozen, or cut when the client says something that matches `cutsAt`. */
export async function startRelay(url) {
  const sockets = new Set();
  const relay = {
    cutsAt: undefined,
    isFrozen: false,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (near) => {
    const far = connect({ port: Number(new URL(url).port), host: '127.0.0.1', noDelay: true });
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      const hangUp = () => relay.isFrozen || to.destroy();
      from.on('error', hangUp).on('end', hangUp).on('close', hangUp);
      from.on('data', (bytes) => {
        if (from === near && relay.cutsAt?.test(bytes.toString('latin1'))) near.destroy();
        else if (!relay.isFrozen) to.write(bytes);
      });
    }
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return Object.assign(relay, { url: atPort(url, server.address().port) });
}

/** Returns the URL of the same database through PgBouncer. */
export async function startPooler(url, settings) {
  const [port, file] = [await freePort(), join(scratchFolder(), 'pgbouncer.ini')];
  const users = `${file}.users`;
  writeFileSync(users, '"lab" ""\n');
  writeFileSync(
    file,
    `[databases]\n* = host=127.0.0.1 port=${new URL(url).port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\n` +
      `listen_port = ${port}\nunix_socket_dir =\nauth_type = trust\nauth_file = ${users}\n${settings.join('\n')}\n`,
  );
  const user = process.getuid?.() === 0 ? ['-u', 'nobody'] : [];
  await startProcess(findProgram('pgbouncer'), [...user, file]).printed(/process up/);
  return atPort(url, port);
}

/** Locks a table as a stranger would, and returns what unlocks it. */
export async function lockTable(url, table) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  await client.query(`begin; lock table ${table}`);
  return () => client.end();
}

/** Selects `what` for those of the coordinators' sessions that meet the condition. */
export function sessionsWhere(condition, what = 'pid') {
  return `select ${what} from pg_stat_activity
    where datname = current_database() and application_name = 'ritzscape' and ${condition}`;
}
