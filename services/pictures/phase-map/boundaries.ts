import { csvLines } from '../../formats/csv-rows.ts';
import type { PhaseDiagram } from '../../model/findings.ts';
import { placementOf } from './lines.ts';

const COLUMNS = ['parameter', 'at', 'from', 'to', 'solved', 'energyDensity', 'placement', 'below', 'above'];

/** A row for each crossing of each line, which opens with where that line lies. */
export function boundariesCsv(diagrams: readonly PhaseDiagram[]): string {
  const rows = diagrams.flatMap(({ parameter, others, crossings }) =>
    crossings.map((crossing) => {
      const placement = placementOf(crossing);
      const [below, above] = crossing.between;
      const line = Object.fromEntries(others.map(({ name, value }) => [name, value]));
      return { ...line, ...crossing, parameter, solved: placement === 'solved', placement, below, above };
    }),
  );
  return csvLines([...(diagrams[0]?.others ?? []).map(({ name }) => name), ...COLUMNS], rows).join('');
}
