import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { StateCard } from '../../../services/model/overviews.ts';
import { API } from '../api.ts';
import { capitalized, count, gap, number, percent } from '../text.ts';
import { Badge, morphologyColour } from './badges.tsx';

const CARDS_AT_ONCE = 12;

interface CardProps {
  state: StateCard;
  lowest: number;
  totalHits: number;
}

function randomHits({ hits, guidedHits }: StateCard): number {
  return hits - guidedHits;
}

function Card({ state, lowest, totalHits }: CardProps): ReactNode {
  const { id, name, energy, morphology } = state;
  const hits = randomHits(state);
  const share = hits / Math.max(1, totalHits);
  return (
    <Link href={`/states/${id}`} className="card">
      <img src={`${API}/states/${id}/field.png`} alt="" loading="lazy" />
      <h3>
        {capitalized(name)
          .split(/(\[.*?\],?|phase [+-]1)/)
          .map((part, index) => (index % 2 === 0 ? part : <span key={part}>{part}</span>))}
      </h3>
      <p className="split">
        <strong>{number(energy, 6)}</strong>
        <span>{gap(energy, lowest)}</span>
      </p>
      <p className="split">
        <Badge kind={state.stability} />
        <span title={`${count(hits)} of ${count(totalHits)} runs`}>
          {hits === 0 && state.guidedHits > 0 ? 'no random hit' : `${percent(share)} of hits`}
        </span>
      </p>
      <span className="share">
        <span style={{ width: `${100 * share}%`, background: morphologyColour(morphology) }} />
      </span>
    </Link>
  );
}

/** Gaps and shares are measured against `all` the problem's states, whatever is `shown`. */
export function StateCards({ shown, all }: { shown: readonly StateCard[]; all: readonly StateCard[] }): ReactNode {
  const [limit, setLimit] = useState(CARDS_AT_ONCE);
  const totalHits = all.reduce((total, state) => total + randomHits(state), 0);
  return (
    <div>
      <ul className="cards">
        {shown.slice(0, limit).map((state) => (
          <li key={state.id}>
            <Card state={state} lowest={all[0].energy} totalHits={totalHits} />
          </li>
        ))}
      </ul>
      {shown.length > limit && (
        <button type="button" className="more" onClick={() => setLimit(limit + 2 * CARDS_AT_ONCE)}>
          Show more ({count(shown.length - limit)} left)
        </button>
      )}
    </div>
  );
}
