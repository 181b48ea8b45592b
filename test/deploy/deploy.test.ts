import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Registry } from 'prom-client';
import { afterAll, describe, expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { checkListener, isLoopback } from '../../services/api/access.ts';
import { serveHttp } from '../../services/api/http/server.ts';
import { buildProgram } from '../../services/cli/program.ts';
import { packageRoot } from '../../services/model/package.ts';

const read = (path) => readFileSync(join(packageRoot, path), 'utf8');
const slurmScript = join(packageRoot, 'deploy/slurm/worker.sbatch');
const manifestFiles = parse(read('deploy/kubernetes/kustomization.yaml')).resources;
const objects = manifestFiles.flatMap((file) =>
  parseAllDocuments(read(`deploy/kubernetes/${file}`)).map((document) => document.toJS()),
);
const compose = parse(read('deploy/compose.yaml'), { merge: true });

/** What the CLI makes of these words and variables, short of running the command. */
function settingsFor(words, variables = {}) {
  const program = buildProgram();
  const command = program.commands.find((each) => each.name() === words[0]);
  if (!command) throw new Error(`no command "${words[0]}"`);
  command.action(() => {}).configureOutput({ writeErr: () => {} });
  const original = process.env;
  process.env = variables;
  try {
    program.parse(words, { from: 'user' });
  } finally {
    process.env = original;
  }
  return command.opts();
}

function variablesOf(commands) {
  return commands.flatMap(({ options }) => options.map(({ envVar }) => envVar));
}

/** Defaults as written, and a stand-in for each required variable. */
function interpolate(text) {
  return text.replaceAll(/\$\{\w+:([-?])([^}]*)\}/g, (_, kind, value) => (kind === '-' ? value : 'a-long-secret'));
}

function fromCompose(name, service) {
  const [, port, path] = /127\.0\.0\.1:(\d+)(\/\w+)/.exec(service.healthcheck.test.at(-1));
  return {
    name: `Compose ${name}`,
    words: service.command.map(interpolate),
    variables: Object.fromEntries(Object.entries(service.environment).map(([key, text]) => [key, interpolate(text)])),
    probes: [{ path, port: Number(port) }],
    ports: (service.ports ?? []).map((mapping) => Number(mapping.split(':').at(-1))),
  };
}

function fromKubernetes({ metadata, spec }) {
  const [container] = spec.template.spec.containers;
  const variables = {};
  // Kubernetes expands only variables that are defined earlier, and leaves any other as written.
  const expand = (text) => text.replaceAll(/\$\((\w+)\)/g, (whole, key) => variables[key] ?? whole);
  for (const { name, value, valueFrom } of container.env) {
    if (valueFrom) variables[name] = valueFrom.secretKeyRef ? 'a-long-secret' : '2';
    else variables[name] = expand(value);
  }
  return {
    name: `Kubernetes ${metadata.name}`,
    words: container.args.map(expand),
    variables,
    probes: [container.startupProbe, container.livenessProbe, container.readinessProbe].map(({ httpGet }) => ({
      path: httpGet.path,
      port: container.ports.find(({ name }) => name === httpGet.port)?.containerPort,
    })),
    ports: container.ports.map(({ containerPort }) => containerPort),
  };
}

const deployments = objects.filter(({ kind }) => kind === 'Deployment');
const containers = [
  ...['coordinator', 'worker', 'gpu-worker'].map((name) => fromCompose(name, compose.services[name])),
  ...deployments.map(fromKubernetes),
];

const server = await serveHttp(
  { isReady: () => true, metrics: new Registry() },
  { host: '127.0.0.1', port: 0, token: 'a-long-secret' },
  console,
);
afterAll(() => server.close());

describe.each(containers)('$name', ({ words, variables, probes, ports }) => {
  it('gives settings that its command reads and accepts', () => {
    expect(() => checkListener(settingsFor(words, variables))).not.toThrow();
    expect(Object.values(variables).join()).not.toContain('$');
    // RITZSCAPE_SERVER is for clients that run inside the container.
    const names = Object.keys(variables).filter((name) => /^RITZSCAPE_(?!SERVER$)/.test(name));
    const known = variablesOf(buildProgram().commands.filter((each) => each.name() === words[0]));
    expect(known).toEqual(expect.arrayContaining(names));
  });

  it('opens only ports that are served, and beyond loopback', () => {
    const { host, httpPort, grpcPort } = settingsFor(words, variables);
    expect([httpPort, grpcPort]).toEqual(expect.arrayContaining(ports));
    expect(isLoopback(host)).toBe(ports.length === 0);
    expect(variables.RITZSCAPE_SERVER).toBe(grpcPort && `127.0.0.1:${grpcPort}`);
  });

  it('probes the HTTP port, on paths that answer without the token', async () => {
    for (const { path, port } of probes) {
      expect(port).toBe(settingsFor(words, variables).httpPort);
      expect((await fetch(server.url + path)).status, path).toBe(200);
    }
  });
});

it.each([
  'deploy/Dockerfile',
  'deploy/compose.yaml',
  'deploy/slurm/worker.sbatch',
  'docs/deploy.md',
  ...manifestFiles.map((file) => `deploy/kubernetes/${file}`),
])('%s names only variables that the CLI reads', (file) => {
  expect(variablesOf(buildProgram().commands)).toEqual(
    expect.arrayContaining(read(file).match(/RITZSCAPE_\w+/g) ?? []),
  );
});

it('the image links the real entry point, and exposes the default ports', () => {
  const dockerfile = read('deploy/Dockerfile');
  const { grpcPort, httpPort } = settingsFor(['serve']);
  expect(dockerfile).toContain(`/${JSON.parse(read('package.json')).bin.ritzscape} /usr/local/bin/ritzscape`);
  expect(dockerfile).toContain(`EXPOSE ${grpcPort} ${httpPort}\n`);
});

it('Compose publishes on loopback by default', () => {
  const mappings = Object.values(compose.services).flatMap(({ ports = [] }) => ports.map(interpolate));
  expect(mappings.filter((mapping) => !mapping.startsWith('127.0.0.1:'))).toEqual([]);
});

describe('Kubernetes', () => {
  it('applies every manifest in the folder', () => {
    const files = readdirSync(join(packageRoot, 'deploy/kubernetes')).filter((file) => file.endsWith('.yaml'));
    expect(files.sort()).toEqual([...manifestFiles, 'kustomization.yaml'].sort());
  });

  it('points each service at the ports of its pods', () => {
    for (const { metadata, spec } of objects.filter(({ kind }) => kind === 'Service')) {
      const { template } = objects.find((each) => each.spec.template && each.metadata.name === metadata.name).spec;
      expect(template.metadata.labels).toMatchObject(spec.selector);
      for (const { port, targetPort } of spec.ports)
        expect(template.spec.containers[0].ports).toContainEqual({ name: targetPort, containerPort: port });
    }
  });

  it('keeps service links out of the settings, and never runs two coordinators', () => {
    for (const { spec } of deployments) expect(spec.template.spec.enableServiceLinks).toBe(false);
    const { spec } = deployments.find(({ metadata }) => metadata.name === 'coordinator');
    expect(spec).toMatchObject({ replicas: 1, strategy: { type: 'Recreate' } });
  });
});

describe('the Slurm script', () => {
  it('is valid bash', () => {
    expect(spawnSync('bash', ['-n', slurmScript], { encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
  });

  it("becomes a worker with the task's cores, so that Slurm's signal reaches it", ({ onTestFinished }) => {
    const folder = mkdtempSync(join(tmpdir(), 'ritzscape-slurm-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'ritzscape'), '#!/bin/sh\necho $$ "$@"\n', { mode: 0o755 });
    const env = { PATH: `${folder}:${process.env.PATH}`, SLURM_CPUS_PER_TASK: '3', RITZSCAPE_NATS_URL: 'localhost' };
    const { pid, stdout } = spawnSync('bash', [slurmScript, '--engine', 'cuda'], { env, encoding: 'utf8' });
    const [workerPid, ...words] = stdout.trim().split(' ');
    expect(Number(workerPid)).toBe(pid);
    expect(settingsFor(words, env)).toMatchObject({ threads: 3, engine: 'cuda' });
    expect(readFileSync(slurmScript, 'utf8')).toMatch(/^#SBATCH --signal=B:TERM@\d+$/m);
  });
});
