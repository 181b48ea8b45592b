import { LRUCache } from 'lru-cache';
import { type CpuChoice, type EngineChoice, type GpuChoice, isGpu } from '../model/choices.ts';
import { UnavailableError } from '../model/errors.ts';
import type { Job } from '../model/jobs.ts';
import type { Log } from '../model/log.ts';
import type { CampaignPlan } from '../model/plan.ts';
import { isSearch, problemsOf } from '../model/sweep.ts';
import { regimeOf } from '../regimes/choose.ts';
import { openEngine } from '../ritz/engines/select.ts';
import { fastestEngine, findHardware } from './fastest.ts';
import { DevicePool } from './gpu/device-pool.ts';
import { findDevices } from './gpu/find-devices.ts';
import { QUICK_TRIAL } from './measure.ts';

/** The devices that train a job, or the engine that its thread does it with. */
export type Route = DevicePool | CpuChoice;
type Work = Pick<Job, 'problem' | 'settings'>;

interface Race {
  winner: Promise<EngineChoice>;
  won?: EngineChoice;
}

// Timings vary, so each is taken once: what a process announces is then what it uses.
const races = new LRUCache<string, Race>({ max: 256 });

export async function nameOf(route: Route): Promise<string> {
  return (route instanceof DevicePool ? route : await openEngine(route)).name;
}

function suitsGpu({ problem, settings }: Work): boolean {
  return settings.method === 'ritz' && regimeOf(problem, settings).hasSchedule;
}

/** What the cost of training depends on. The problems of a sweep share it. */
function sizeOf({ problem, settings }: Work): string {
  return JSON.stringify([
    problem.energy.formula ?? problem.energy.name,
    problem.domain.lengths,
    settings.features,
    settings.network,
    settings.training,
  ]);
}

/** Says where each job trains, and holds the GPUs that it has opened for that. */
export class Routes {
  /** Of the engine that jobs which leave the choice to this machine last got. */
  name = '';
  private readonly opening = new Map<EngineChoice, Promise<DevicePool>>();
  private readonly opened = new Map<EngineChoice, DevicePool>();
  private readonly missing = new Set<EngineChoice>();
  /** For each size, the race that decides it. */
  private readonly deciding = new LRUCache<string, Race>({ max: 256 });
  private readonly closing = new AbortController();

  private constructor(
    private readonly engine: EngineChoice,
    private readonly threads: number,
    private readonly log: Log,
  ) {}

  /** Throws UnavailableError, with the remedy, if the engine is missing or fails its check. */
  static async open(engine: EngineChoice, threads: number, log: Log): Promise<Routes> {
    const routes = new Routes(engine, threads, log);
    if (engine === 'auto') await findHardware();
    routes.name = (await routes.check(engine)).name;
    return routes;
  }

  /** As `find`, but `auto` decides anew for this many runs, and an engine that is named must be there. */
  async prepare(plan: Pick<CampaignPlan, 'problem' | 'scope' | 'settings'>): Promise<Route> {
    const { problem, scope, settings } = plan;
    if (settings.engine !== 'auto') await this.check(settings.engine);
    // A search from known states trains nothing.
    if (isSearch(scope)) return 'auto';
    this.deciding.delete(sizeOf(plan));
    return this.find(plan, problemsOf(problem, scope).length * scope.runsEach);
  }

  /** `runs` is how many like it to expect, if `auto` has yet to decide. A missing engine gives way to this machine's. */
  async find(work: Work, runs: number): Promise<Route> {
    const named = work.settings.engine;
    const asNamed = named === 'auto' ? undefined : await this.tryEngine(named, work);
    if (asNamed) return asNamed;
    const engine = this.engine === 'auto' && suitsGpu(work) ? await this.race(work, runs).winner : this.engine;
    const route = (await this.tryEngine(engine, work)) ?? 'auto';
    if (suitsGpu(work)) this.name = await nameOf(route);
    return route;
  }

  /** The devices that `find` would give, if that takes no waiting. */
  knownPool(job: Job): DevicePool | undefined {
    if (this.opened.size === 0 || job.task.kind !== 'start' || !suitsGpu(job)) return undefined;
    const named = job.settings.engine;
    const engine = named === 'auto' || this.missing.has(named) ? this.engine : named;
    return this.opened.get(engine === 'auto' ? (this.deciding.get(sizeOf(job))?.won ?? engine) : engine);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([...this.opening.values()].map(async (pool) => (await pool.catch(() => undefined))?.close()));
  }

  private race({ problem, settings }: Work, runs: number): Race {
    const size = sizeOf({ problem, settings });
    const key = `${size} ${this.threads} ${runs}`;
    let race = this.deciding.get(size) ?? races.get(key);
    if (!race) {
      const trial = { problem, settings, runs, seconds: QUICK_TRIAL.seconds };
      const begun: Race = { winner: fastestEngine(this.threads, trial) };
      begun.winner.then(
        (won) => Object.assign(begun, { won }),
        () => races.delete(key),
      );
      race = begun;
      races.set(key, race);
    }
    this.deciding.set(size, race);
    return race;
  }

  /** Nothing if this machine lacks the engine. */
  private async tryEngine(engine: EngineChoice, work: Work): Promise<Route | undefined> {
    try {
      if (isGpu(engine)) return suitsGpu(work) ? await this.pool(engine) : 'auto';
      await openEngine(engine);
      return engine;
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      if (!this.missing.has(engine))
        this.log.warn({ engine, reason: error.message }, 'lacks an engine, and uses its own instead');
      this.missing.add(engine);
      return undefined;
    }
  }

  /** Each engine is tried once. */
  private check(engine: EngineChoice): Promise<{ name: string }> {
    return isGpu(engine) ? this.pool(engine) : openEngine(engine);
  }

  private pool(engine: GpuChoice): Promise<DevicePool> {
    const open = async (): Promise<DevicePool> => {
      const pool = await DevicePool.open(await findDevices(engine), this.closing.signal, this.log);
      this.opened.set(engine, pool);
      return pool;
    };
    const pool = this.opening.get(engine) ?? open();
    this.opening.set(engine, pool);
    return pool;
  }
}
