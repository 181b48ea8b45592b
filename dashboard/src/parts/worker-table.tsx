import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { describeWorker, gigabytes } from '../../../services/model/describe.ts';
import type { Worker } from '../../../services/model/worker.ts';
import { LIVE_MS } from '../api.ts';
import { count, percent } from '../text.ts';
import { Badge } from './badges.tsx';
import { Table } from './layout.tsx';
import { CommandLine } from './notices.tsx';
import { Paged } from './paged.tsx';

const JOBS_SHOWN = 3;

function RunningJobs({ running }: Worker): ReactNode {
  const jobs = running.slice(0, JOBS_SHOWN).map(({ runId, task, progress }) => (
    <Link key={runId} href={`/runs/${runId}`}>
      run {runId.split('-').at(-1)} (
      {task === 'start' ? (progress < 1 ? `training, ${percent(progress)}` : 'refining') : task})
    </Link>
  ));
  return (
    <span className="row">
      {jobs}
      {running.length > JOBS_SHOWN && `and ${running.length - JOBS_SHOWN} more`}
    </span>
  );
}

export function WorkerTable(): ReactNode {
  return (
    <Paged<Worker> listing="workers" query={{ pageSize: 25 }} refreshMs={LIVE_MS}>
      {(workers) =>
        workers.length === 0 ? (
          <>
            <p className="note">No worker is connected. On a compute node, run:</p>
            <CommandLine command="ritzscape worker --nats-url nats://HOST:4222" />
          </>
        ) : (
          <Table
            rows={workers}
            columns={[
              [
                'Host',
                ({ host, draining }) => (
                  <>
                    {host} {draining && <Badge kind="draining" />}
                  </>
                ),
              ],
              ['Engine', ({ engine }) => engine],
              ['Busy slots', ({ running, slots }) => `${running.length} of ${slots}`, 'numeric'],
              ['Jobs a minute', ({ jobsPerMinute }) => jobsPerMinute.toFixed(1), 'numeric'],
              ['Jobs done', ({ finishedJobs }) => count(finishedJobs), 'numeric'],
              ['Memory', ({ memoryBytes }) => gigabytes(memoryBytes), 'numeric'],
              [
                'Now',
                (worker) => (
                  <>
                    <RunningJobs {...worker} />
                    {worker.unfit.length > 0 && <p className="warning">{describeWorker(worker)}</p>}
                  </>
                ),
              ],
            ]}
          />
        )
      }
    </Paged>
  );
}
