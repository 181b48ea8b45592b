// For make.mjs: runs a campaign on a release, and dies by SIGKILL while several kinds of work are owed.
import { setTimeout as sleep } from 'node:timers/promises';

const STAGES = ['start', 'match', 'certify'];

const [connect, data, input] = process.argv.slice(2);
const { withSession } = await import(connect);
await withSession({ data }, { threads: 1 }, async ({ catalog }) => {
  const { id } = await catalog.launch(JSON.parse(input));
  for (; (await catalog.campaign(id)).active; await sleep(2)) {
    // No listing shows a run's stage.
    const { rows } = await catalog.queries.execute(`select status, stage from runs where campaign_id = '${id}'`);
    const owed = rows.filter(({ status }) => status === 'pending').map(({ stage }) => stage);
    const isMidway = rows.length - owed.length >= 2 && STAGES.every((stage) => owed.includes(stage));
    if (isMidway) process.kill(process.pid, 'SIGKILL');
  }
});
