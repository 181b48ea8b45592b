import type { ReactNode } from 'react';
import { functionalOf, parametersOf } from '../../../services/functional/registry.ts';
import { type ProblemJson, problemFrom } from '../../../services/model/problem-json.ts';
import { type Column, Panel, Table } from '../parts/layout.tsx';
import { Copyable } from '../parts/notices.tsx';
import { given } from '../text.ts';
import { Formula } from './formula.tsx';
import { Letter } from './typeset.tsx';

interface Row {
  id: string;
  meaning: string;
  value?: number | number[];
}

function rowsOf(json: ProblemJson): Row[] {
  const problem = problemFrom(json);
  const { parameters, variable } = functionalOf(problem);
  const fields = problem.fields.map(({ name, mass }): Row => {
    if (mass === undefined)
      return {
        id: name ?? 'mass',
        meaning: name ? 'a free field, whose mean may change' : `The mean of ${variable} may change`,
      };
    const meaning = name ? 'a conserved field, with this mean' : `m, the mean of ${variable}, which is held fixed`;
    return { id: name ?? 'mass', meaning, value: mass };
  });
  const numbers = Object.entries(parametersOf(problem)).map(([id, value]) => ({
    ...{ id, value },
    meaning: json.energy === undefined ? parameters[id].meaning : 'a parameter',
  }));
  return json.energy === undefined ? [...numbers, ...fields] : [...fields, ...numbers];
}

export function FreeEnergy({ problem }: { problem: ProblemJson }): ReactNode {
  const { energy, define = {} } = problem;
  const names: Column<Row>[] =
    energy === undefined
      ? [['Parameter', ({ id }) => id]]
      : [
          ['Name', ({ id }) => id],
          ['Shown as', ({ id }) => <Letter name={id} />],
        ];
  return (
    <Panel title="Free energy">
      <Formula problem={problem} />
      <Table
        rows={rowsOf(problem)}
        columns={[
          ...names,
          ['Meaning', ({ meaning }) => <span className="wraps">{meaning}</span>],
          ['Value', ({ value }) => (value === undefined ? 'free' : given(value)), 'numeric'],
        ]}
      />
      {energy !== undefined && (
        <>
          <p className="note">As text:</p>
          <Copyable text={energy} />
          {Object.entries(define).map(([name, text]) => (
            <Copyable key={name} text={`${name}=${text}`} />
          ))}
        </>
      )}
    </Panel>
  );
}
