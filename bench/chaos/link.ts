import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

/** The proxy's kernel answers keepalives, so it must stand in for those by which a server drops a vanished client. */
const SERVER_KEEPALIVE_MS = 10_000;

interface Connection {
  client: Socket;
  server: Socket;
  isSevered: boolean;
}

/** A TCP proxy on loopback between one process and one server, which can be cut in three ways. */
export class Link {
  private readonly connections = new Set<Connection>();
  private readonly listener: Server = createServer({ noDelay: true }, (client) => this.accept(client));
  private resets = 0;
  private drops = 0;
  /** What was sent while packets were dropped, in order. */
  private readonly delayed: (() => void)[] = [];

  private constructor(private readonly serverPort: number) {}

  static async open(serverPort: number): Promise<Link> {
    const link = new Link(serverPort);
    await once(link.listener.listen(0, '127.0.0.1'), 'listening');
    return link;
  }

  get address(): string {
    return `127.0.0.1:${(this.listener.address() as AddressInfo).port}`;
  }

  /** Resets every connection, and each new one for this long. */
  async reset(ms: number): Promise<void> {
    this.resets++;
    for (const { client, server, isSevered } of this.connections) {
      if (isSevered) continue;
      client.resetAndDestroy();
      server.destroy();
    }
    await sleep(ms);
    this.resets--;
  }

  /** Lets nothing through for this long, and tells nobody. Then it all arrives, as TCP would send it again. */
  async drop(ms: number): Promise<void> {
    this.drops++;
    await sleep(ms);
    if (--this.drops === 0) for (const deliver of this.delayed.splice(0)) deliver();
  }

  /** The open connections go silent for good, as when a firewall forgets them. New ones work. */
  sever(): void {
    for (const connection of this.connections) {
      connection.isSevered = true;
      connection.client.pause();
      setTimeout(() => connection.server.destroy(), SERVER_KEEPALIVE_MS).unref();
    }
  }

  close(): void {
    this.listener.close();
    for (const { client, server } of this.connections) for (const socket of [client, server]) socket.destroy();
  }

  private accept(client: Socket): void {
    client.on('error', () => {});
    if (this.resets > 0) return void client.resetAndDestroy();
    const server = connect({ host: '127.0.0.1', port: this.serverPort, noDelay: true }).on('error', () => {});
    const connection = { client, server, isSevered: false };
    this.connections.add(connection);
    const pass = (deliver: () => void): void => {
      if (connection.isSevered) return;
      if (this.drops > 0) this.delayed.push(() => pass(deliver));
      else deliver();
    };
    for (const [from, to] of [
      [client, server],
      [server, client],
    ]) {
      from.on('data', (bytes) => pass(() => to.write(bytes)));
      from.on('close', () => {
        pass(() => to.destroySoon());
        if (client.destroyed && server.destroyed) this.connections.delete(connection);
      });
    }
  }
}
