import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { describeCondition } from '../../../services/functional/describe.ts';
import { functionalOf } from '../../../services/functional/registry.ts';
import { volumeOf } from '../../../services/functional/volume.ts';
import type { Campaign, ProblemEntry } from '../../../services/model/catalog.ts';
import type { CellFreedom } from '../../../services/model/choices.ts';
import type { GalleryProblem } from '../../../services/model/overviews.ts';
import { AXIS_NAMES } from '../../../services/model/problem.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { isConfined, RIM, wallEntries } from '../../../services/model/walls.ts';
import { pathTo, SLOW_MS, useJson, withQuery } from '../api.ts';
import { EnergyLevels } from '../charts/energy-levels.tsx';
import { Scales, Symmetries } from '../formula/findings.tsx';
import { FreeEnergy } from '../formula/free-energy.tsx';
import { ProblemGraphs } from '../graph/sections.tsx';
import { CampaignTable } from '../parts/campaign-table.tsx';
import { Facts, Heading, Panel, Table } from '../parts/layout.tsx';
import { Loaded, Notice } from '../parts/notices.tsx';
import { Paged } from '../parts/paged.tsx';
import { StateCards } from '../parts/state-cards.tsx';
import { count, energyName, given, number, problemTitle } from '../text.ts';

function Box({ problem: { lengths, boundary } }: { problem: ProblemJson }): ReactNode {
  return (
    <Panel title="Box">
      <Table
        rows={lengths.map((length, axis) => ({ id: AXIS_NAMES[axis], length, ends: boundary?.[axis] ?? 'periodic' }))}
        columns={[
          ['Axis', ({ id }) => id],
          ['Boundary', ({ ends }) => (ends === 'periodic' ? ends : `${ends} walls`)],
          ['Length', ({ length }) => given(Number(length.toPrecision(8))), 'numeric'],
        ]}
      />
    </Panel>
  );
}

function Walls({ problem }: { problem: ProblemJson }): ReactNode {
  const { shape, radius, inside, wallParameters = {} } = problem;
  const faces = wallEntries(problemFrom(problem)).map(([face, wall]) => [
    face === RIM ? 'Rim' : `Face ${face}`,
    describeCondition(wall, undefined, (text) => text),
  ]);
  return (
    <Panel title="Walls and shape" note="Any other wall is neutral.">
      <Facts
        of={{
          Shape: shape && `${shape} of radius ${given(Number(radius))}`,
          'Where this is positive': inside,
          ...Object.fromEntries(faces),
          ...Object.fromEntries(
            Object.entries(wallParameters).map(([name, value]) => [`Parameter ${name}`, given(value)]),
          ),
        }}
      />
    </Panel>
  );
}

const FREEDOMS: Record<CellFreedom, string> = {
  scale: 'All sides relax by one factor',
  free: 'Each side relaxes by itself',
};

function RelaxedCell({ cell }: { cell: CellFreedom }): ReactNode {
  return (
    <Panel title="Cell">
      <p>
        {FREEDOMS[cell]}, with the field. Each state has a periodic cell of its own, so states are ranked by energy
        density.
      </p>
    </Panel>
  );
}

function States({ id }: { id: string }): ReactNode {
  const query = useJson<{ problems: GalleryProblem[] }>(withQuery('/gallery', { problemId: id }), () => SLOW_MS);
  return (
    <Loaded query={query}>
      {({ problems: [group] }) =>
        group ? (
          <div className="gallery">
            <EnergyLevels states={group.states} quantity={energyName(group.problem)} />
            <StateCards problem={group.problem} problemId={id} shown={group.states} all={group.states} />
          </div>
        ) : (
          <Notice title="No state of this problem has been found yet" />
        )
      }
    </Loaded>
  );
}

function Details({ entry }: { entry: ProblemEntry }): ReactNode {
  const { id, problem, stateCount, lowestEnergy } = entry;
  const { title } = functionalOf(problemFrom(problem));
  return (
    <>
      <Heading title={`${title} in ${problem.dim}D`} above={`${problemTitle(problem)} · ${id}`}>
        {stateCount > 1 && (
          <Link className="button" href={`/?problem=${id}`}>
            Filter and sort its states
          </Link>
        )}
      </Heading>
      <div className="entry">
        <FreeEnergy problem={problem} />
        <div className="stack">
          {problem.cell ? <RelaxedCell cell={problem.cell} /> : <Box problem={problem} />}
          {isConfined(problemFrom(problem)) && <Walls problem={problem} />}
          <Scales entry={entry} />
          <Symmetries entry={entry} />
        </div>
      </div>
      <Facts
        tiles
        of={{
          'Distinct states': count(stateCount),
          'Lowest energy': !problem.cell && lowestEnergy !== undefined && number(lowestEnergy, 7),
          'Lowest energy density':
            lowestEnergy !== undefined && number(lowestEnergy / (problem.cell ? 1 : volumeOf(problemFrom(problem))), 7),
        }}
      />
      <States id={id} />
      <ProblemGraphs id={id} />
      <Panel title="Campaigns">
        <Paged<Campaign> listing="campaigns" query={{ problemId: id, pageSize: 10 }} refreshMs={SLOW_MS}>
          {(campaigns) => <CampaignTable campaigns={campaigns} />}
        </Paged>
      </Panel>
    </>
  );
}

export function ProblemPage({ id }: { id: string }): ReactNode {
  const query = useJson<{ problem: ProblemEntry }>(pathTo`/problems/${id}`, () => SLOW_MS);
  return <Loaded query={query}>{({ problem }) => <Details entry={problem} />}</Loaded>;
}
