import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import { describeCoverage, describeShare, describeUnseen } from '../../../services/model/describe.ts';
import type { Basin, Coverage } from '../../../services/model/findings.ts';
import type { StateCard } from '../../../services/model/overviews.ts';
import { valueIn } from '../../../services/model/problem-json.ts';
import { axesOf, type Scope } from '../../../services/model/sweep.ts';
import { SLOW_MS, useJson } from '../api.ts';
import { count, parameterSymbol, percent, tick, typesetName } from '../text.ts';
import { morphologyColour } from './badges.tsx';
import { Panel, Table } from './layout.tsx';
import { Loaded } from './notices.tsx';
import { Pages } from './pager.tsx';

const BASINS_SHOWN = 15;
const PROBLEMS_AT_ONCE = 25;
const REACHES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5];

/** The bar runs from 0 to `reach`. */
function Interval({ share, low, high, morphology, reach }: Basin & StateCard & { reach: number }): ReactNode {
  const background = morphologyColour(morphology);
  const along = (value: number): string => `${(100 * value) / reach}%`;
  return (
    <span className="interval">
      <span style={{ left: along(low), width: along(high - low), background, opacity: 0.35 }} />
      <span style={{ left: `calc(${along(share)} - 5px)`, width: 10, background }} />
    </span>
  );
}

function Basins({ coverage, states }: { coverage: Coverage; states: readonly StateCard[] }): ReactNode {
  const { basins } = coverage;
  const rows = basins
    .slice(0, BASINS_SHOWN)
    .flatMap((basin) => states.filter(({ id }) => id === basin.stateId).map((state) => ({ ...state, ...basin })));
  if (rows.length === 0) return <p className="note">No random start has been counted yet.</p>;
  // Where every basin is small, a bar to 100% would show them all as none.
  const reach = REACHES.find((each) => rows.every(({ high }) => high <= each)) ?? 1;
  return (
    <>
      <p className="lines">{describeCoverage(coverage)}</p>
      <Table
        rows={rows}
        columns={[
          ['Basin', ({ id, name }) => <Link href={`/states/${id}`}>{typesetName(name)}</Link>],
          [`From 0 to ${100 * reach}%`, (row) => <Interval {...row} reach={reach} />],
          ['Share, with its 95% interval', describeShare, 'numeric'],
        ]}
      />
      {basins.length > rows.length && (
        <p className="note">
          The {rows.length} largest of {count(basins.length)} basins.
        </p>
      )}
    </>
  );
}

function SweepCoverage({ coverage, scope }: { coverage: readonly Coverage[]; scope: Scope }): ReactNode {
  const swept = axesOf(scope).filter(({ values }) => values.length > 1);
  const point = ({ problemId, problem }: Coverage): ReactNode => (
    <Link href={`/problems/${problemId}`}>
      {swept.map(({ name }) => `${parameterSymbol(name)} ${tick(valueIn(problem, name))}`).join(' · ')}
    </Link>
  );
  return (
    <Pages name="coverage" items={coverage} size={PROBLEMS_AT_ONCE} noun="problems">
      {(page) => (
        <Table
          rows={page.map((each) => ({ ...each, id: each.problemId }))}
          columns={[
            ['Problem', point],
            ['Random starts', ({ runs }) => count(runs), 'numeric'],
            ['States they reached', ({ basins }) => count(basins.length), 'numeric'],
            ['Found only by other starts', ({ missedStates = 0 }) => count(missedStates), 'numeric'],
            ['Estimated states', ({ estimatedStates }) => estimatedStates?.toFixed(1) ?? '–', 'numeric'],
            [`Chance of a new one, at ${percent(page[0].confidence)} confidence`, describeUnseen, 'numeric'],
          ]}
        />
      )}
    </Pages>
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
          coverage.length > 1 ? (
            <SweepCoverage coverage={coverage} scope={campaign.scope} />
          ) : (
            coverage.map((only) => <Basins key={only.problemId} coverage={only} states={states} />)
          )
        }
      </Loaded>
    </Panel>
  );
}
