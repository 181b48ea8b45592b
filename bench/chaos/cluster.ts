import { join } from 'node:path';
import { startCli } from '../../test/support/processes.ts';
import { freePort, startNats, startPostgres } from '../../test/support/servers.ts';
import { Link } from './link.ts';
import { type Fault, SERVICES, type ServiceName, WORKERS } from './plan.ts';
import { Service } from './service.ts';

const ACK_SECONDS = 2;

/** Real processes on loopback, with every connection between them through a link that can be cut. */
export class Cluster {
  private constructor(
    readonly grpcAddress: string,
    readonly services: Record<ServiceName, Service>,
    private readonly links: Record<ServiceName, Link[]>,
  ) {}

  static async start(logFolder: string): Promise<Cluster> {
    const [nats, postgres, grpcPort] = await Promise.all([startNats(), startPostgres(), freePort()]);
    const database = new URL(await postgres.newDatabase());
    const toPostgres = await Link.open(Number(database.port));
    database.host = toPostgres.address;
    const toNats = await Promise.all([0, 1, 2].map(() => Link.open(nats.port)));
    const logOf = (name: ServiceName): string => join(logFolder, `${name.toLowerCase().replace(' ', '-')}.log`);
    const ritzscape = (name: ServiceName, link: Link, words: string): Service =>
      new Service(() => startCli(`${words} --nats-url nats://${link.address}`), logOf(name));
    const adopt = (name: ServiceName, server: typeof nats | typeof postgres, signal?: NodeJS.Signals): Service => {
      const started = [server.process];
      return new Service(() => started.pop() ?? server.spawn(), logOf(name), signal);
    };
    const serve = `serve --database-url ${database} --grpc-port ${grpcPort} --http-port 0 --ack-seconds ${ACK_SECONDS}`;
    const services = {
      NATS: adopt('NATS', nats),
      // On SIGTERM Postgres waits for its clients to leave, so service managers send it SIGINT.
      Postgres: adopt('Postgres', postgres, 'SIGINT'),
      coordinator: ritzscape('coordinator', toNats[0], serve),
      'worker 1': ritzscape('worker 1', toNats[1], 'worker --threads 1'),
      'worker 2': ritzscape('worker 2', toNats[2], 'worker --threads 1'),
    };
    return new Cluster(`127.0.0.1:${grpcPort}`, services, {
      NATS: toNats,
      Postgres: [toPostgres],
      coordinator: [toNats[0], toPostgres],
      'worker 1': [toNats[1]],
      'worker 2': [toNats[2]],
    });
  }

  async joined(): Promise<void> {
    await Promise.all(WORKERS.map((name) => this.services[name].printed(/joined the coordinator/)));
    // Workers answer its roll call before it listens to clients.
    await this.services.coordinator.printed(/"serving"/);
  }

  /** Resolves when the fault is over. */
  async inflict({ kind, target, lastsMs }: Fault): Promise<void> {
    if (kind === 'kill' || kind === 'terminate' || kind === 'freeze') await this.services[target][kind](lastsMs);
    else await Promise.all(this.links[target].map((link) => link[kind](lastsMs)));
  }

  /** Completes the logs. */
  async close(): Promise<void> {
    await Promise.all(SERVICES.map((name) => this.services[name].close(name === 'Postgres' ? 'SIGQUIT' : undefined)));
    for (const link of [...this.links.NATS, ...this.links.Postgres]) link.close();
  }
}
