import { FolderLock } from '../../coordinator/storage.ts';
import { withSession } from '../connect.ts';
import { interruption } from '../signals.ts';

/** For a program that starts this one. The input closes when that ends, however it ends. */
export function hold({ data, threads }: { data: string; threads?: number }): Promise<void> {
  const stopping = interruption();
  const ended = new Promise((resolve) => {
    process.stdin.on('close', resolve).resume();
    stopping.addEventListener('abort', resolve);
  });
  const served = withSession({ data }, { creates: true, threads, expectsJobs: true }, async ({ host }) => {
    await host?.share();
    const { address, token } = FolderLock.holderOf(data)?.endpoint ?? {};
    console.log(JSON.stringify({ grpc: address, token, http: await host?.showDashboard(undefined, undefined, data) }));
    await ended;
  });
  return served.finally(() => process.stdin.destroy());
}
