// A list of states, a row for each.
import { csvLines } from '../formats/csv-rows.ts';
import { parametersOf } from '../functional/registry.ts';
import type { State } from '../model/catalog.ts';
import { problemFrom } from '../model/problem-json.ts';
import { wallEntries } from '../model/walls.ts';

function rowOf(state: State): Record<string, unknown> {
  const { id, name, problem, energy, morphology, stability, morseIndex, hits, guidedHits, topology } = state;
  const { gradientEnergy, bulkEnergy, chemicalPotential, residual } = state;
  return {
    ...{ id, name, dim: problem.dim, epsilon: problem.epsilon, mass: problem.mass, lengths: problem.lengths.join(' ') },
    ...{ energy, morphology, stability, morseIndex, lowestEigenvalue: state.eigenvalues[0], hits, guidedHits },
    ...{ gradientEnergy, bulkEnergy, chemicalPotential, residual, grid: state.grid.join(' ') },
    ...{ area: topology.area, eulerCharacteristic: topology.eulerCharacteristic },
    ...{
      energyDensity: state.energyDensity,
      functional: problem.functional,
      boundary: problem.boundary?.join(' ') ?? 'periodic',
    },
    ...(problem.energy === undefined &&
      Object.fromEntries(
        Object.entries(parametersOf(problemFrom(problem))).map(([key, value]) => [key, [value].flat().join(' ')]),
      )),
  };
}

function under(key: string, section: object = {}): [string, unknown][] {
  return Object.entries(section).map(([name, value]) => [`${key}.${name}`, value]);
}

/** Each is headed by its path in the JSON, so that no name of the user's can take another column's place. */
function typedColumnsOf({ problem, fields, chemicalPotentials }: State): Record<string, unknown> {
  if (problem.mass !== undefined) return {};
  return Object.fromEntries([
    ['formula', problem.energy],
    ...under('define', problem.define),
    ...under('parameters', problem.parameters),
    ...Object.entries(fields).flatMap(([name, extent]) => under(`fields.${name}`, extent)),
    ...under('chemicalPotentials', chemicalPotentials),
  ]);
}

/** They come last, so that the other columns keep their places. */
function laterColumnsOf({
  phase,
  spaceGroup,
  planeGroup,
  cell,
  energyError,
  activeAxes,
  defects,
}: State): Record<string, unknown> {
  const group = spaceGroup ?? planeGroup;
  return {
    ...{ phase, group: group?.symbol, groupNumber: group?.number },
    ...{ cellLengths: cell?.lengths.join(' '), cellAngles: cell?.angles.join(' ') },
    ...{ energyError, activeAxes, defects },
  };
}

function wallColumnsOf({ problem, contactAngle }: State): Record<string, unknown> {
  const { shape, radius, inside, wallParameters } = problem;
  const walls = wallEntries(problemFrom(problem)).flatMap(([face, { value, ...wall }]) => [
    ...under(`walls.${face}`, wall),
    ...under(`walls.${face}.value`, value),
  ]);
  const columns = [
    ...Object.entries({ shape, radius, inside, contactAngle }),
    ...walls,
    ...under('wallParameters', wallParameters),
  ];
  return Object.fromEntries(columns.filter(([, value]) => value !== undefined));
}

export function catalogCsv(states: readonly State[]): string[] {
  const groups = [rowOf, laterColumnsOf, typedColumnsOf, wallColumnsOf].map((columnsOf) => states.map(columnsOf));
  const columns = [...new Set(['id', ...groups.flat().flatMap(Object.keys)])];
  return csvLines(
    columns,
    states.map((_, index) => Object.assign({}, ...groups.map((rows) => rows[index]))),
  );
}
