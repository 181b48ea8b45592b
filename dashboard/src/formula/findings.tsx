import type { ReactNode } from 'react';
import { variablesOf } from '../../../services/functional/variables.ts';
import type { ProblemEntry } from '../../../services/model/catalog.ts';
import { problemFrom } from '../../../services/model/problem-json.ts';
import { Facts, Panel } from '../parts/layout.tsx';
import { tick } from '../text.ts';

const short = (value: number): string => tick(Number(value.toPrecision(4)));

export function Scales({ entry: { problem, scales } }: { entry: ProblemEntry }): ReactNode {
  if (!scales) return null;
  const { width, wave, phases } = scales;
  const names = variablesOf(problemFrom(problem));
  const label = (words: string, key: 'width' | 'wave' | 'phases'): string =>
    problem.scales?.[key] === undefined ? words : `${words}, as given`;
  const lines = phases.map((phase) => phase.map((value, index) => `${names[index]} = ${short(value)}`).join(', '));
  return (
    <Panel
      title="Scales"
      note="They set the grid and the starts. The key “scales” overrides those that were worked out."
    >
      <Facts
        of={{
          [label('Width', 'width')]: short(width),
          [label('Leading wave number', 'wave')]: wave && `${short(wave)}, a period of ${short((2 * Math.PI) / wave)}`,
          [label('Phases', 'phases')]: lines.length > 0 ? lines.map((line) => <div key={line}>{line}</div>) : 'one',
        }}
      />
    </Panel>
  );
}

export function Symmetries({ entry: { symmetries } }: { entry: ProblemEntry }): ReactNode {
  if (!symmetries) return null;
  return (
    <Panel title="Symmetries" note="Found by trial. States that differ only by these are one entry.">
      <ul className="bullets">
        {(symmetries.length > 0 ? symmetries : ['none']).map((words) => (
          <li key={words}>{words}</li>
        ))}
      </ul>
    </Panel>
  );
}
