// The builds that a benchmark sets side by side: this one, and the built checkout at BENCH_BESIDE if there is one.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { CampaignInput } from '../services/index.ts';
import { packageRoot } from '../services/model/package.ts';
import { type Process, startProcess } from '../test/support/processes.ts';

export type Server = Process & { grpc: string };

export class Build {
  constructor(
    readonly name: string,
    private readonly root: string,
  ) {}

  get cli(): string {
    return join(this.root, 'dist/services/cli/main.js');
  }

  /** `path` is under `dist`. */
  load<Module>(path: string): Promise<Module> {
    return import(pathToFileURL(join(this.root, 'dist', path)).href);
  }

  /** A campaign with no guesses. Releases from before there were any refuse the key. */
  async atRandom(input: CampaignInput): Promise<CampaignInput> {
    const choices = await this.load<object>('services/model/choices.js');
    return 'START_MIXES' in choices ? { ...input, starts: 'random' } : input;
  }

  start(...words: string[]): Process {
    return startProcess(process.execPath, [this.cli, ...words]);
  }

  async serve(...words: string[]): Promise<Server> {
    const server = this.start('serve', '--json', '--grpc-port', '0', '--http-port', '0', ...words);
    const [line] = await server.printed(/^\{"grpc".*$/m);
    return Object.assign(server, JSON.parse(line));
  }
}

export const THIS_BUILD: Build = new Build('Ritzscape', packageRoot);

export function builds(): Build[] {
  const other = process.env.BENCH_BESIDE;
  if (!other) return [THIS_BUILD];
  if (!existsSync(join(other, 'dist/services/cli/main.js')))
    throw new Error(`BENCH_BESIDE must name a built checkout. Run "npm run build" in ${other}.`);
  return [THIS_BUILD, new Build(other, resolve(other))];
}
