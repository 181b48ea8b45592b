import { readFileSync } from 'node:fs';
import { get, request } from 'node:https';
import { afterAll, describe, expect, it } from 'vitest';
import { checkListener } from '../../services/api/access.ts';
import { AccessError, RitzscapeClient, UnavailableError } from '../../services/index.ts';
import { sharedPostgres } from '../support/cluster.ts';
import { cli, cliJson, startCli } from '../support/processes.ts';
import { freePort, selfSignedCertificate, startNats, startServer } from '../support/servers.ts';

const SECRET = 'hush-4f1c9b2e';

it.each(['0.0.0.0', '::', 'head-node', '127.0.0.1.example'])('will not listen on %s without a token', (host) => {
  expect(() => checkListener({ host })).toThrow(/needs a token/);
  expect(() => checkListener({ host, token: 'short' })).toThrow(/at least 8/);
  expect(() => checkListener({ host, token: SECRET })).not.toThrow();
});

describe('with tokens, passwords and TLS everywhere', async () => {
  const { cert, key } = selfSignedCertificate();
  const ca = readFileSync(cert);
  const nats = await startNats(
    '--user',
    'lab',
    '--pass',
    `${SECRET}@nats`,
    '--tls',
    '--tlscert',
    cert,
    '--tlskey',
    key,
  );
  const env = {
    RITZSCAPE_TOKEN: SECRET,
    RITZSCAPE_NATS_URL: `tls://lab:${SECRET}%40nats@localhost:${nats.port}`,
    RITZSCAPE_NATS_CA: cert,
    RITZSCAPE_DATABASE_URL: (await sharedPostgres.newDatabase()).replace('lab@', `lab:${SECRET}@`),
  };
  const server = await startServer(['--tls-cert', cert, '--tls-key', key], { env });
  const worker = startCli('worker --threads 1', { env });
  const address = server.grpc.replace('127.0.0.1', 'localhost');
  const clients = [];
  afterAll(() => clients.map((client) => client.close()));

  const listWith = (options) => clients[clients.push(new RitzscapeClient({ address, ...options })) - 1].states();
  const statusOf = (path, headers) =>
    new Promise((resolve) =>
      get(server.http + path, { ca, headers }, (response) => resolve(response.resume().statusCode)),
    );

  it('runs a campaign, and logs no secret', async () => {
    const { campaign } = await cliJson(`explore --preset paper-1d --runs 2 --server ${address} --tls-ca ${cert}`, {
      env,
    });
    expect(campaign.runs.converged).toBe(2);
    const { connections } = await cliJson(`doctor --server ${address} --tls-ca ${cert}`, { env });
    expect(connections.map(({ name, ok }) => ok && name)).toEqual(['coordinator', 'postgres', 'nats']);
    expect(server.stderr + server.stdout + worker.stderr).not.toContain(SECRET);
  });

  it('refuses gRPC without the token or without TLS', async () => {
    await expect(listWith({ tls: { ca } })).rejects.toThrow(AccessError);
    await expect(listWith({ tls: { ca }, token: `${SECRET}x` })).rejects.toThrow(AccessError);
    await expect(listWith({ tls: { ca } })).rejects.toThrow('needs its token');
    await expect(listWith({ tls: { ca }, token: `${SECRET}x` })).rejects.toThrow("not this server's token");
    await expect(listWith({ token: SECRET })).rejects.toThrow(UnavailableError);
    await expect(listWith({ tls: true, token: SECRET })).rejects.toThrow(UnavailableError);
  });

  it('refuses HTTP without the token, except for probes', async () => {
    const statuses = await Promise.all(['/healthz', '/readyz', '/metrics', '/anything'].map((path) => statusOf(path)));
    expect(statuses).toEqual([200, 200, 401, 401]);
    expect(await statusOf('/metrics', { authorization: `Bearer ${SECRET}` })).toBe(200);
  });

  it('opens the dashboard to a browser that signs in, with a cookie that is not the token', async () => {
    const signIn = (token) =>
      new Promise((resolve) => {
        const headers = { 'content-type': 'application/x-www-form-urlencoded' };
        request(`${server.http}/campaigns`, { ca, method: 'POST', headers }, (response) =>
          resolve(response.resume()),
        ).end(`token=${token}`);
      });
    expect([
      await statusOf('/', { accept: 'text/html' }),
      await statusOf('/api/v1/states'),
      (await signIn('wrong')).statusCode,
    ]).toEqual([401, 401, 401]);
    const { headers } = await signIn(SECRET);
    expect(headers).toMatchObject({
      location: '/campaigns',
      'set-cookie': [expect.stringMatching(/HttpOnly.*Secure/)],
    });
    const [cookie] = headers['set-cookie'][0].split(';');
    expect(cookie).not.toContain(SECRET);
    expect([
      await statusOf('/api/v1/states', { cookie }),
      await statusOf('/api/v1/states', { cookie: `${cookie}0` }),
    ]).toEqual([200, 401]);
  });

  it('names the cause of a failed connection, but not the password', async () => {
    const failures = await Promise.all([
      cli('worker', { env: { ...env, RITZSCAPE_NATS_URL: `tls://lab:${SECRET}@localhost:${nats.port}` } }),
      cli('serve --wait-seconds 1', {
        env: { RITZSCAPE_DATABASE_URL: `postgres://lab:${SECRET}@127.0.0.1:${await freePort()}/x?password=${SECRET}` },
      }),
    ]);
    expect(failures.map(({ stderr }) => stderr)).toEqual([
      expect.stringMatching(/NATS.*Authorization/),
      expect.stringMatching(/Postgres.*ECONNREFUSED/),
    ]);
    for (const { code, stderr } of failures) expect([code, stderr.includes(SECRET)]).toEqual([1, false]);
  });
});
