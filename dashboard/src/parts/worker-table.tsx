import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { describeWorker, gigabytes } from '../../../services/model/describe.ts';
import { shellWord } from '../../../services/model/shell.ts';
import type { Worker } from '../../../services/model/worker.ts';
import { LIVE_MS } from '../api.ts';
import { useLiveness } from '../pulse.tsx';
import { count, percent } from '../text.ts';
import { Badge } from './badges.tsx';
import { Table } from './layout.tsx';
import { Copyable } from './notices.tsx';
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

function NoWorkers(): ReactNode {
  const { natsUrl, isQueueConnected } = useLiveness().pulse ?? {};
  if (isQueueConnected === false) return <p className="note">Workers cannot be seen while NATS is out of reach.</p>;
  return (
    <>
      <p className="note">
        No worker is connected.{natsUrl && ' On a compute node, with any credentials that NATS needs, run:'}
      </p>
      {natsUrl && <Copyable text={`ritzscape worker --nats-url ${shellWord(natsUrl)}`} />}
    </>
  );
}

export function WorkerTable(): ReactNode {
  return (
    <Paged<Worker> listing="workers" query={{ pageSize: 25 }} refreshMs={LIVE_MS}>
      {(workers) =>
        workers.length === 0 ? (
          <NoWorkers />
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
