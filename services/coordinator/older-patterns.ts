import type { Database } from '../../db/database.ts';
import {
  keepPattern,
  readProblemsWithUnread,
  readUnread,
  type UnreadState,
} from '../../db/operations/keep-patterns.ts';
import { readStateField } from '../../db/operations/read-states.ts';
import { giveWay } from '../../db/pieces.ts';
import { hasPatterns } from '../functional/has-patterns.ts';
import { messageOf } from '../model/errors.ts';
import type { Log } from '../model/log.ts';
import type { Pattern } from '../model/pattern.ts';
import type { Problem } from '../model/problem.ts';
import type { Analyst } from './answering/analyst.ts';

const STATES_AT_ONCE = 32;

/**
 * Reads the patterns of the states that an earlier release stored. Each is read once,
 * and what an interruption leaves is done at the next start.
 */
export async function readOlderPatterns(database: Database, analyst: Analyst, log: Log): Promise<void> {
  const { queries } = database;
  const patternOf = async (problem: Problem, { id, summary }: UnreadState): Promise<Pattern | undefined> => {
    const isOnGrid = summary.energyError === undefined && !summary.topology.varies;
    const field = isOnGrid && (await readStateField(queries, id));
    return field ? analyst.run('patternOf', [problem, field, summary.topology]) : undefined;
  };
  try {
    for (const { id, problem } of (await readProblemsWithUnread(queries)).filter((each) => hasPatterns(each.problem))) {
      log.info({ problem: id }, 'reading the patterns of states from an earlier release');
      for (let hasMore = true; hasMore; await giveWay()) {
        const unread = await readUnread(queries, id, STATES_AT_ONCE);
        const patterns: (Pattern | undefined)[] = [];
        for (const state of unread) patterns.push(await patternOf(problem, state));
        await database.write(async (transaction) => {
          for (const [place, state] of unread.entries()) await keepPattern(transaction, state, patterns[place]);
        });
        hasMore = unread.length === STATES_AT_ONCE;
      }
    }
  } catch (error) {
    // The catalog is sound without them, so this must not keep it shut.
    log.warn({ reason: messageOf(error) }, 'could not read the patterns of older states');
  }
}
