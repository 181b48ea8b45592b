import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { variablesOf } from '../../../services/functional/variables.ts';
import type { Comparison } from '../../../services/model/catalog.ts';
import type { Alignment } from '../../../services/model/outcomes.ts';
import type { GalleryProblem, StateCard } from '../../../services/model/overviews.ts';
import { AXIS_NAMES, MAX_GRID_DIM } from '../../../services/model/problem.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { useAddressValue } from '../address.ts';
import { useJson } from '../api.ts';
import { AlignedView } from '../fields/aligned-view.tsx';
import { FieldView } from '../fields/field-view.tsx';
import { SharedSection } from '../fields/shared-section.tsx';
import { FieldSwitch } from '../fields/shown-field.tsx';
import { Facts, Heading, Panel } from '../parts/layout.tsx';
import { Loaded, NothingYet, Notice } from '../parts/notices.tsx';
import { type Picked, StatePicker } from '../parts/state-picker.tsx';
import { number, stateTitle, tick } from '../text.ts';

type Entry = StateCard & { problem: ProblemJson };

/** Such as "−a − b + 1 as a", for each field that a mixing changes. */
function describeMixing(mixing: readonly number[], names: readonly string[]): string[] {
  return names.flatMap((name, row) => {
    const terms = [...names, ''].flatMap((other, column) => {
      const factor = Number(mixing[row * (names.length + 1) + column].toFixed(6));
      const size = other && Math.abs(factor) === 1 ? '' : tick(Number(Math.abs(factor).toPrecision(3)));
      return factor === 0 ? [] : [[factor < 0 ? '−' : '+', size, other].filter(Boolean).join(' ')];
    });
    const sum = terms.join(' ').replace(/^\+ /, '').replace(/^− /, '−');
    return sum === name ? [] : [`${sum} as ${name}`];
  });
}

function describeAlignment({ order, flips, negate, mixing, shift }: Alignment, problem: ProblemJson): string {
  const axes = order.map((from, axis) => (flips[axis] ? '−' : '') + AXIS_NAMES[from]).join(', ');
  const mixed = mixing?.length ? describeMixing(mixing, variablesOf(problemFrom(problem))) : [];
  const change = negate ? 'the phases exchanged' : mixed.join(' and ');
  return `Turned to (${axes})${change && `, with ${change},`} and moved by (${shift.map((each) => (Number(each.toFixed(3)) % 1).toFixed(3)).join(', ')}) periods.`;
}

function Pair({ first, second }: { first: Entry; second: Entry }): ReactNode {
  const path = `/states/${first.id}/compare/${second.id}`;
  const query = useJson<Comparison>(path);
  const link = ({ id, name, energy, problem }: Entry): ReactNode => (
    <p className="split">
      <Link href={`/states/${id}`}>{stateTitle(name, problem)}</Link>
      <span>{number(energy, 7)}</span>
    </p>
  );
  return (
    <Loaded query={query}>
      {({ l2, lInfinity, relativeEnergy, alignment }) => (
        <>
          <Facts
            tiles
            of={{
              'L2 distance': number(l2),
              'L∞ distance': number(lInfinity),
              'Relative energy difference': number(relativeEnergy),
            }}
          />
          <FieldSwitch problem={first.problem} />
          <div className="columns thirds">
            <Panel title="First">
              {link(first)}
              <AlignedView stateId={first.id} path={`/states/${first.id}/field`} problem={first.problem} />
            </Panel>
            <Panel title="Second, aligned">
              {link(second)}
              <AlignedView
                stateId={second.id}
                alignment={alignment}
                path={`${path}/aligned`}
                problem={second.problem}
              />
              <p className="note centred">{describeAlignment(alignment, second.problem)}</p>
            </Panel>
            <Panel title="Difference">
              <p className="split">
                <span>Second less first, at each point</span>
              </p>
              <FieldView path={`${path}/difference`} problem={first.problem} isDifference />
            </Panel>
          </div>
        </>
      )}
    </Loaded>
  );
}

function areComparable(one: ProblemJson, other: ProblemJson): boolean {
  const keyOf = (problem: ProblemJson): string =>
    [problem.lengths, problem.boundary, variablesOf(problemFrom(problem))].join('/');
  return keyOf(one) === keyOf(other);
}

function pick(groups: readonly GalleryProblem[], isWanted: (state: StateCard) => boolean): Picked | undefined {
  const group = groups.find(({ states }) => states.some(isWanted));
  const state = group?.states.find(isWanted);
  return group && state && { group, state };
}

function Chooser({ groups }: { groups: readonly GalleryProblem[] }): ReactNode {
  const [firstId, setFirstId] = useAddressValue('a');
  const [secondId, setSecondId] = useAddressValue('b');
  const first = pick(groups, ({ id }) => !firstId || id === firstId);
  if (!first || (secondId && !pick(groups, ({ id }) => id === secondId)))
    return (
      <Notice title="There is no such state">
        <Link href="/compare">Choose others</Link>
      </Notice>
    );
  const comparable = groups.filter(({ problem }) => areComparable(problem, first.group.problem));
  const second =
    pick(comparable, ({ id }) => id === secondId) ??
    pick([first.group, ...comparable], (state) => state !== first.state) ??
    first;
  const entryOf = ({ group, state }: Picked): Entry => ({ ...state, problem: group.problem });
  return (
    <>
      <div className="columns">
        <StatePicker label="First" groups={groups} picked={first} onChange={setFirstId} />
        <StatePicker label="Second" groups={comparable} picked={second} onChange={setSecondId} />
      </div>
      <SharedSection key={first.state.id}>
        <Pair first={entryOf(first)} second={entryOf(second)} />
      </SharedSection>
    </>
  );
}

export function ComparePage(): ReactNode {
  const gallery = useJson<{ problems: GalleryProblem[] }>('/gallery');
  const [address] = useSearchParams();
  const isAsked = ({ id }: StateCard): boolean => [address.get('a'), address.get('b')].includes(id);
  return (
    <>
      <Heading title="Compare two states" />
      <Loaded query={gallery}>
        {({ problems }) => {
          const fixed = problems.filter(({ problem }) => !problem.cell && problem.dim <= MAX_GRID_DIM);
          if (problems.length === 0) return <NothingYet title="There are no states to compare" />;
          if (fixed.length === 0 || problems.some((group) => !fixed.includes(group) && group.states.some(isAsked)))
            return (
              <Notice title="States with relaxed cells, or above 4 dimensions, cannot be compared">
                <p>They share no grid. Their problem's page ranks them by energy.</p>
                {fixed.length > 0 && <Link href="/compare">Choose others</Link>}
              </Notice>
            );
          return <Chooser groups={fixed} />;
        }}
      </Loaded>
    </>
  );
}
