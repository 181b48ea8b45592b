import { type ReactNode, useMemo } from 'react';
import { Link } from 'wouter';
import type { StateCard } from '../../../services/model/overviews.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { FIELD_COLOURS } from '../../../services/pictures/together/swatches.ts';
import { PICTURE_SIZES, pictureVersion } from '../../../services/pictures/version.ts';
import { paletteOf } from '../../../services/pictures/view.ts';
import { useAddressValue } from '../address.ts';
import { API } from '../api.ts';
import { SwatchKey } from '../fields/legends.tsx';
import { byShape, MANY_STATES, randomHits, standIn } from '../grouping.ts';
import { count, counted, gap, number, percent, stateTitle } from '../text.ts';
import { Badge, morphologyColour } from './badges.tsx';
import { Choice } from './controls.tsx';
import { Pages, pageKey } from './pager.tsx';
import { StateTable } from './state-table.tsx';

const CARDS_AT_ONCE = 12;

interface CardProps {
  state: StateCard;
  problem: ProblemJson;
  lowest: number;
  totalHits: number;
}

function Card({ state, problem, lowest, totalHits }: CardProps): ReactNode {
  const { id, name, energy, morphology } = state;
  const hits = randomHits(state);
  const share = hits / Math.max(1, totalHits);
  const picture = (size: number): string =>
    `${API}/states/${id}/field.png?size=${size}&version=${pictureVersion(state.createdAt, state.revision)}`;
  return (
    <Link href={`/states/${id}`} className="card">
      <img src={picture(PICTURE_SIZES.card)} srcSet={`${picture(PICTURE_SIZES.denseCard)} 2x`} alt="" loading="lazy" />
      <span className="rank">Rank {count(state.rank)}</span>
      <h3>
        {stateTitle(name, problem)
          .split(/(phase [+-]1)/)
          .map((part, index) => (index % 2 === 0 ? part : <span key={part}>{part}</span>))}
      </h3>
      <p className="split">
        <strong>{number(energy, 6)}</strong>
        <span>{gap(energy, lowest)}</span>
      </p>
      <p className="split">
        <Badge kind={state.stability}>{state.stability === 'unknown' ? 'stability unknown' : undefined}</Badge>
        <span title={`${count(hits)} of ${count(totalHits)} runs`}>
          {hits === 0 && (state.guidedHits > 0 || totalHits === 0)
            ? 'no random hit'
            : `${percent(share)} of random hits`}
        </span>
      </p>
      <span className="share">
        <span style={{ width: `${100 * share}%`, background: morphologyColour(morphology) }} />
      </span>
    </Link>
  );
}

/** What the colours on the cards are, if they show several fields. */
function CardKey({ problem }: { problem: ProblemJson }): ReactNode {
  const swatches = useMemo(() => {
    const names = Object.keys(problem.fields ?? {}).sort();
    if (names.length < 2) return undefined;
    if (problem.dim === 1) return names.map((label, index) => ({ label, colour: FIELD_COLOURS[index] }));
    return paletteOf(problemFrom(problem)).swatches;
  }, [problem]);
  return swatches && <SwatchKey swatches={swatches} />;
}

interface StateCardsProps {
  problemId: string;
  problem: ProblemJson;
  /** Lowest energy first, as is `all`. */
  shown: readonly StateCard[];
  /** Gaps and shares are measured against these, whatever is shown. */
  all: readonly StateCard[];
  order?: (a: StateCard, b: StateCard) => number;
}

/** A page of cards. Where states are many, each shape has one card, which opens into its states. */
export function StateCards({ problemId, problem, shown, all, order }: StateCardsProps): ReactNode {
  const [shape, setShape] = useAddressValue(`shape-${problemId}`, '', pageKey(problemId));
  const [view, setView] = useAddressValue(`view-${problemId}`, 'cards', pageKey(problemId));
  const shapes = byShape(shown);
  const opened = shapes.get(shape);
  const isGrouped = !opened && shown.length > MANY_STATES && shapes.size < shown.length;
  const cards = isGrouped ? [...shapes.values()].map(standIn) : (opened ?? shown);
  const totalHits = all.reduce((total, state) => total + randomHits(state), 0);
  const item = (state: StateCard): ReactNode => {
    const members = (isGrouped && shapes.get(state.shape)?.length) || 1;
    return (
      <li key={state.id}>
        <Card state={state} problem={problem} lowest={all[0].energy} totalHits={totalHits} />
        {members > 1 && (
          <button type="button" onClick={() => setShape(state.shape)}>
            {count(members)} states of this shape
          </button>
        )}
        {isGrouped && members === 1 && <span className="note">1 state of this shape</span>}
      </li>
    );
  };
  const views = shown.length > 1 && (
    <Choice
      label="Show"
      value={view}
      onChange={setView}
      options={['cards', ['table', order ? 'a table' : 'a table, by energy']]}
    />
  );
  if (view === 'table')
    return (
      <div className="stack">
        {views}
        <StateTable
          name={problemId}
          problem={problem}
          states={order ? shown.toSorted(order) : shown}
          lowest={all[0].energy}
        />
      </div>
    );
  return (
    <div className="stack">
      {views}
      {isGrouped && (
        <p className="note">
          {counted(shown.length, 'state')} in {counted(shapes.size, 'shape')}. Each card shows the lowest state of a
          shape, and the hits of all.
        </p>
      )}
      {opened && (
        <p className="row">
          <button type="button" onClick={() => setShape('')}>
            All shapes
          </button>
          {stateTitle(shape, problem)}: {counted(opened.length, 'state')}
        </p>
      )}
      <Pages
        name={problemId}
        items={order ? cards.toSorted(order) : cards}
        size={CARDS_AT_ONCE}
        noun={isGrouped ? 'shapes' : 'states'}
      >
        {(page) => <ul className="cards">{page.map(item)}</ul>}
      </Pages>
      <CardKey problem={problem} />
    </div>
  );
}
