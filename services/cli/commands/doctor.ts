import { probePostgres } from '../../coordinator/storage.ts';
import { plural } from '../../model/describe.ts';
import { messageOf } from '../../model/errors.ts';
import { SILENT_LOG } from '../../model/log.ts';
import { packageVersion } from '../../model/package.ts';
import { addon } from '../../native/addon.ts';
import { hasCoordinator, openBus } from '../../queue/nats/bus.ts';
import type { NatsOptions } from '../../queue/nats/connect.ts';
import { rehearse } from '../../queue/nats/rehearsal.ts';
import { collect } from '../../wire/pages.ts';
import { coreCount, memoryBytes } from '../../worker/capacity.ts';
import { diagnoseEngines, type EngineDiagnosis } from '../../worker/diagnose.ts';
import { type CatalogOptions, withCatalog } from '../connect.ts';
import { details, report } from '../format.ts';

type DoctorOptions = CatalogOptions & Omit<NatsOptions, 'natsUrl'> & { natsUrl?: string; databaseUrl?: string };

interface Connection {
  name: string;
  ok: boolean;
  detail: string;
}

async function probeNats(options: NatsOptions): Promise<string> {
  const bus = await openBus(options, SILENT_LOG);
  const coordinator = (await hasCoordinator(bus)) ? 'a coordinator answers' : 'no coordinator answers';
  const { version } = bus.connection.info ?? {};
  await bus.connection.close();
  await rehearse(options);
  return `version ${version}, with JetStream; ${coordinator}`;
}

function probeConnections(options: DoctorOptions): Promise<Connection[]> {
  const { server, databaseUrl, natsUrl } = options;
  const probes: Record<string, Promise<string>> = {};
  if (server)
    probes.coordinator = withCatalog(options, async (catalog) =>
      plural((await collect((page) => catalog.workers(page))).length, 'worker'),
    );
  if (databaseUrl) probes.postgres = probePostgres(databaseUrl).then((version) => `version ${version}`);
  if (natsUrl) probes.nats = probeNats({ ...options, natsUrl });
  return Promise.all(
    Object.entries(probes).map(([name, probe]) =>
      probe.then(
        (detail) => ({ name, ok: true, detail }),
        (error) => ({ name, ok: false, detail: messageOf(error) }),
      ),
    ),
  );
}

function describeEngine({ available, name, devices, gradientError, msPerStep, problem }: EngineDiagnosis): string {
  if (!available) return `not available. ${problem}`;
  const where = devices.length > 0 ? ` on ${devices.join(', ')}` : '';
  return `ok: ${name}${where}, gradient error ${gradientError?.toExponential(0)}, ${msPerStep?.toPrecision(3)} ms a step`;
}

export async function doctor(options: DoctorOptions): Promise<void> {
  const engines = await diagnoseEngines();
  const connections = await probeConnections(options);
  const machine = {
    version: packageVersion,
    node: process.version,
    cores: coreCount(),
    memoryBytes: memoryBytes(),
  };
  const kernelFile = addon().file;
  report(options, { ...machine, kernelFile, engines, connections }, () =>
    details({
      ritzscape: `${machine.version} on Node ${machine.node}, ${plural(machine.cores, 'core')}, ${(machine.memoryBytes / 1e9).toFixed(1)} GB`,
      ...(kernelFile && { kernels: kernelFile }),
      ...Object.fromEntries(engines.map((each) => [each.engine, describeEngine(each)])),
      ...Object.fromEntries(connections.map(({ name, ok, detail }) => [name, `${ok ? 'ok' : 'failed'}: ${detail}`])),
    }),
  );
  if (connections.some(({ ok }) => !ok) || !engines.some(({ available }) => available)) process.exitCode = 1;
}
