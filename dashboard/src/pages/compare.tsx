import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Comparison } from '../../../services/model/catalog.ts';
import type { Alignment } from '../../../services/model/outcomes.ts';
import type { GalleryProblem, StateCard } from '../../../services/model/overviews.ts';
import { AXIS_NAMES, type Problem } from '../../../services/model/problem.ts';
import { useAddressValue } from '../address.ts';
import { useJson } from '../api.ts';
import { FieldView } from '../fields/field-view.tsx';
import { Choice } from '../parts/controls.tsx';
import { Facts, Heading, Panel } from '../parts/layout.tsx';
import { Loaded, NothingYet, Notice } from '../parts/notices.tsx';
import { capitalized, number, problemTitle } from '../text.ts';

type Entry = StateCard & { problem: Problem };

function describeAlignment({ order, flips, negate, shift }: Alignment): string {
  const axes = order.map((from, axis) => (flips[axis] ? '−' : '') + AXIS_NAMES[from]).join(', ');
  return `Turned to (${axes})${negate ? ', negated' : ''} and moved by (${shift.map((each) => (Number(each.toFixed(3)) % 1).toFixed(3)).join(', ')}) periods.`;
}

function Pair({ first, second }: { first: Entry; second: Entry }): ReactNode {
  const path = `/states/${first.id}/compare/${second.id}`;
  const query = useJson<Comparison>(path);
  const link = ({ id, name, energy }: Entry): ReactNode => (
    <p className="split">
      <Link href={`/states/${id}`}>{capitalized(name)}</Link>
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
          <div className="columns thirds">
            <Panel title="First">
              {link(first)}
              <FieldView path={`/states/${first.id}/field`} problem={first.problem} />
            </Panel>
            <Panel title="Second, aligned">
              {link(second)}
              <FieldView path={`${path}/aligned`} problem={second.problem} />
              <p className="note centred">{describeAlignment(alignment)}</p>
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

export function ComparePage(): ReactNode {
  const [firstId, setFirstId] = useAddressValue('a');
  const [secondId, setSecondId] = useAddressValue('b');
  const gallery = useJson<{ problems: GalleryProblem[] }>('/gallery');
  const entries = (gallery.data?.problems ?? []).flatMap(({ problem, states }) =>
    states.map((state): Entry => ({ ...state, problem })),
  );
  const first = firstId ? entries.find(({ id }) => id === firstId) : entries[0];
  const inSameBox = entries.filter(({ problem }) => String(problem.lengths) === String(first?.problem.lengths));
  const others = inSameBox.filter((entry) => entry !== first);
  const second =
    inSameBox.find(({ id }) => id === secondId) ??
    others.find(({ problem }) => problem === first?.problem) ??
    others[0] ??
    first;
  const optionsOf = (list: Entry[]): [string, string][] =>
    list.map(({ id, name, problem }) => [id, `${name} (${problemTitle(problem)})`]);
  return (
    <>
      <Heading title="Compare two states">
        {first && second && (
          <>
            <Choice label="First" value={first.id} onChange={setFirstId} options={optionsOf(entries)} />
            <Choice label="Second" value={second.id} onChange={setSecondId} options={optionsOf(inSameBox)} />
          </>
        )}
      </Heading>
      <Loaded query={gallery}>
        {() => {
          if (entries.length === 0) return <NothingYet title="There are no states to compare" />;
          const isKnown = !secondId || entries.some(({ id }) => id === secondId);
          return first && second && isKnown ? (
            <Pair first={first} second={second} />
          ) : (
            <Notice title="There is no such state">
              <Link href="/compare">Choose others</Link>
            </Notice>
          );
        }}
      </Loaded>
    </>
  );
}
