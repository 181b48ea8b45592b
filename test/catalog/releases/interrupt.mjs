// For make.mjs: runs a campaign on a release, and dies by SIGKILL while work of each of the given stages is owed.
import { setTimeout as sleep } from 'node:timers/promises';

const [connect, data, interruption] = process.argv.slice(2);
const { input, stages } = JSON.parse(interruption);
const { withSession } = await import(connect);
await withSession({ data }, { threads: 1 }, async ({ catalog }) => {
  const { id } = await catalog.launch(input);
  // Later releases keep their connection elsewhere.
  const { queries } = catalog.database ?? catalog;
  for (; (await catalog.campaign(id)).active; await sleep(2)) {
    // No listing shows a run's stage.
    const { rows } = await queries.execute(`select status, stage from runs where campaign_id = '${id}'`);
    const owed = rows.filter(({ status }) => status === 'pending').map(({ stage }) => stage);
    const isMidway = rows.length - owed.length >= 2 && stages.every((stage) => owed.includes(stage));
    if (isMidway) process.kill(process.pid, 'SIGKILL');
  }
});
