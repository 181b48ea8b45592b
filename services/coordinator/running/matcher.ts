import { join } from 'node:path';
import { Piscina } from 'piscina';
import type { Queries } from '../../../db/database.ts';
import type { Hit } from '../../../db/operations/advance-run.ts';
import { type CatalogEntry, readEntries, readStateField } from '../../../db/operations/read-states.ts';
import { describeShape } from '../../functional/describe.ts';
import { matchRule } from '../../landscape/identity/match.ts';
import type { Landing, Summary } from '../../model/outcomes.ts';
import { packageRoot } from '../../model/package.ts';
import type { Field, Problem } from '../../model/problem.ts';
import type { MatchReply, MatchRequest } from './matcher-thread.ts';

export interface Match {
  hit: Hit;
  isSaddle: boolean;
}

export interface MatchQuery {
  problemId: string;
  problem: Problem;
  summary: Summary;
  /** Called only if some state's energy agrees. */
  loadField(): Promise<Field | undefined>;
  /** The field is known to be none of the states up to this serial. It is raised as more are ruled out. */
  ruledOut?: { upTo: number };
}

/** Says which known state a field is. Energies are compared here, and fields on a thread. */
export class Matcher {
  private readonly entries = new Map<string, Promise<CatalogEntry[]>>();
  private readonly thread = new Piscina({
    filename: join(packageRoot, 'dist/services/coordinator/running/matcher-thread.js'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 600_000,
  });

  /** The thread is about to ask for it, to align the run that found it. */
  private newest?: { serial: number; field: Field };

  constructor(private readonly queries: Queries) {}

  async find({ problemId, problem, summary, loadField, ruledOut }: MatchQuery): Promise<Match | undefined> {
    const entries = (await this.entriesOf(problemId)).filter(({ serial }) => serial > (ruledOut?.upTo ?? 0));
    const candidates: MatchRequest['candidates'] = entries.flatMap((entry) => {
      const rule = matchRule(problem, summary, entry);
      return rule ? [{ ...rule, id: entry.id, serial: entry.serial }] : [];
    });
    const field = candidates.length > 0 ? await loadField() : undefined;
    while (field) {
      const reply: MatchReply = await this.thread.run({ problem, field, candidates }, { name: 'findMatch' });
      if ('needs' in reply) {
        candidates.splice(
          0,
          candidates.findIndex(({ id }) => id === reply.needs),
        );
        candidates[0].field =
          candidates[0].serial === this.newest?.serial
            ? this.newest.field
            : await readStateField(this.queries, reply.needs);
        if (!candidates[0].field) candidates.shift();
        continue;
      }
      if (!reply.match) break;
      const entry = entries.find(({ id }) => id === reply.match?.stateId);
      const orientation = describeShape(problem, summary.topology);
      return { hit: { ...reply.match, summary, orientation }, isSaddle: entry?.certificate.stability === 'saddle' };
    }
    if (ruledOut) ruledOut.upTo = entries.at(-1)?.serial ?? ruledOut.upTo;
    return undefined;
  }

  /** The landing, turned and centred as the catalog keeps it. */
  pose(problem: Problem, landing: Landing): Promise<Landing> {
    return this.thread.run({ problem, landing }, { name: 'pose' });
  }

  /** Call with each new state, once it is stored. */
  async remember(problemId: string, entry: CatalogEntry, field: Field): Promise<void> {
    this.newest = { serial: entry.serial, field };
    const entries = await this.entriesOf(problemId);
    if (entry.serial > (entries.at(-1)?.serial ?? 0)) entries.push(entry);
  }

  /** Call when states may have been added or deleted in any other way. */
  forget(problemId?: string): void {
    if (problemId) this.entries.delete(problemId);
    else this.entries.clear();
  }

  close(): Promise<void> {
    return this.thread.destroy();
  }

  private entriesOf(problemId: string): Promise<CatalogEntry[]> {
    let entries = this.entries.get(problemId);
    if (!entries) {
      entries = Promise.resolve(readEntries(this.queries, problemId));
      this.entries.set(problemId, entries);
      entries.catch(() => this.forget(problemId));
    }
    return entries;
  }
}
