import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import { describeCoverage, describeShare, describeUnseen } from '../../../services/model/describe.ts';
import type { Basin, Coverage } from '../../../services/model/findings.ts';
import type { StateCard } from '../../../services/model/overviews.ts';
import { SLOW_MS, useJson } from '../api.ts';
import { count, problemTitle } from '../text.ts';
import { morphologyColour } from './badges.tsx';
import { Panel, Table } from './layout.tsx';
import { Loaded } from './notices.tsx';

const BASINS_SHOWN = 15;

function Interval({ share, low, high, morphology }: Basin & StateCard): ReactNode {
  const background = morphologyColour(morphology);
  return (
    <span className="interval">
      <span style={{ left: `${100 * low}%`, width: `${100 * (high - low)}%`, background, opacity: 0.35 }} />
      <span style={{ left: `calc(${100 * share}% - 5px)`, width: 10, background }} />
    </span>
  );
}

function Basins({ coverage, states }: { coverage: Coverage; states: readonly StateCard[] }): ReactNode {
  const rows = coverage.basins
    .slice(0, BASINS_SHOWN)
    .flatMap((basin) => states.filter(({ id }) => id === basin.stateId).map((state) => ({ ...state, ...basin })));
  if (rows.length === 0) return <p className="note">No random start has been counted yet.</p>;
  return (
    <>
      <p>{describeCoverage(coverage)}</p>
      <Table
        rows={rows}
        columns={[
          ['Basin', ({ id, name }) => <Link href={`/states/${id}`}>{name}</Link>],
          ['From 0 to 100%', (row) => <Interval {...row} />],
          ['Share, with its 95% interval', describeShare, 'numeric'],
        ]}
      />
    </>
  );
}

export function CoveragePanel({ campaign, states }: { campaign: Campaign; states: readonly StateCard[] }): ReactNode {
  const query = useJson<{ coverage: Coverage[] }>(
    `/campaigns/${campaign.id}/coverage`,
    () => campaign.active && SLOW_MS,
  );
  return (
    <Panel title="Coverage" note="Of this campaign's random starts. A basin that they rarely reach can stay hidden.">
      <Loaded query={query}>
        {({ coverage }) =>
          coverage.length === 1 ? (
            <Basins coverage={coverage[0]} states={states} />
          ) : (
            <Table
              rows={coverage.map((each) => ({ ...each, id: each.problemId }))}
              columns={[
                ['Problem', ({ id, problem }) => <Link href={`/?problem=${id}`}>{problemTitle(problem)}</Link>],
                ['Random starts', ({ runs }) => count(runs), 'numeric'],
                ['States they reached', ({ basins }) => basins.length, 'numeric'],
                ['Estimated states', ({ estimatedStates }) => estimatedStates?.toFixed(1) ?? '–', 'numeric'],
                ['Chance of a new one', describeUnseen, 'numeric'],
              ]}
            />
          )
        }
      </Loaded>
    </Panel>
  );
}
