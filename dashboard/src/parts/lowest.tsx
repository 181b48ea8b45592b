import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Campaign } from '../../../services/model/catalog.ts';
import {
  describeDoubts,
  describeLowest,
  describeOutlook,
  lookLowerWords,
} from '../../../services/model/describe-lowest.ts';
import type { Lowest } from '../../../services/model/lowest.ts';
import type { StateCard } from '../../../services/model/overviews.ts';
import { stateTitle } from '../text.ts';
import { Panel } from './layout.tsx';
import { CommandLine } from './notices.tsx';

interface LowestProps {
  campaign: Campaign;
  states: readonly StateCard[];
}

function OneLowest({ campaign, states, lowest }: LowestProps & { lowest: Lowest }): ReactNode {
  const isOwn = states.some(({ id }) => id === lowest.stateId);
  const outlook = describeOutlook(lowest);
  return (
    <>
      <p>
        <Link href={`/states/${lowest.stateId}`}>{stateTitle(lowest.name ?? '', campaign.problem)}</Link>
      </p>
      <p>{describeLowest(lowest, campaign.problem, isOwn)}</p>
      {outlook && <p className={lowest.doubt ? 'warning' : 'note'}>{outlook}</p>}
    </>
  );
}

/** Shown once the campaign rests, since until then its own list of states may lag behind. */
export function LowestPanel({ campaign, states }: LowestProps): ReactNode {
  const { lowest = [], active, status } = campaign;
  const words = status === 'completed' && lookLowerWords(campaign);
  if (active || !(lowest.length > 1 ? describeDoubts(lowest) : lowest[0]?.stateId)) return null;
  return (
    <Panel title="Lowest stable state">
      {lowest.length > 1 ? (
        <p className="warning">{describeDoubts(lowest)}</p>
      ) : (
        <OneLowest campaign={campaign} states={states} lowest={lowest[0]} />
      )}
      {words && <CommandLine words={words} />}
    </Panel>
  );
}
