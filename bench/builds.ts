// The builds that a benchmark sets side by side: this one, and the built checkout at BENCH_BESIDE if there is one.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../services/model/package.ts';
import { type Process, startProcess } from '../test/support/processes.ts';

export type Server = Process & { grpc: string };

export class Build {
  constructor(
    readonly name: string,
    private readonly root: string,
  ) {}

  /** `path` is under `dist`. */
  load<Module>(path: string): Promise<Module> {
    return import(pathToFileURL(join(this.root, 'dist', path)).href);
  }

  start(...words: string[]): Process {
    return startProcess(process.execPath, [join(this.root, 'dist/services/cli/main.js'), ...words]);
  }

  async serve(...words: string[]): Promise<Server> {
    const server = this.start('serve', '--json', '--grpc-port', '0', '--http-port', '0', ...words);
    const [line] = await server.printed(/^\{"grpc".*$/m);
    return Object.assign(server, JSON.parse(line));
  }
}

export const THIS_BUILD: Build = new Build('this', packageRoot);

export function builds(): Build[] {
  const other = process.env.BENCH_BESIDE;
  if (!other) return [THIS_BUILD];
  if (!existsSync(join(other, 'dist/services/cli/main.js')))
    throw new Error(`BENCH_BESIDE must name a built checkout. Run "npm run build" in ${other}.`);
  return [THIS_BUILD, new Build(other, resolve(other))];
}
