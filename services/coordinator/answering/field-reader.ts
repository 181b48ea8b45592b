import { z } from 'zod';
import { readStateField } from '../../../db/operations/read-states.ts';
import { labelled, suits, unlabelled } from '../../functional/named-fields.ts';
import { placeOfVariable, variablesOf } from '../../functional/variables.ts';
import { validate } from '../../input/validate.ts';
import type { Neighbour, State } from '../../model/catalog.ts';
import { ConflictError, InputError, NotFoundError } from '../../model/errors.ts';
import { givenFieldSchema, shapeSchema } from '../../model/field.ts';
import type { Network } from '../../model/network.ts';
import { type Field, MAX_GRID_DIM, type NamedField, type Problem, wallsOf } from '../../model/problem.ts';
import { boxOf, problemFrom } from '../../model/problem-json.ts';
import { parseRunId } from '../../model/run-names.ts';
import { collect } from '../../wire/pages.ts';
import type { NearestOptions } from '../../wire/service.ts';
import { Analyst } from './analyst.ts';
import type { Reader } from './reader.ts';
import { Trainings } from './trainings.ts';

const MAX_POINTS = 100_000;
const DEFAULT_NEIGHBOURS = 5;

const ENCODERS = { npz: 'encodeNpz', vti: 'encodeVti' } as const;

const nearestSchema = z.object({ field: givenFieldSchema, limit: z.int().min(1).max(100) });

/** A point outside the box is brought into it: around a periodic axis, and by reflection in a wall. */
function inBoxPeriods(
  coordinates: readonly number[],
  lengths: readonly number[],
  walls?: readonly boolean[],
): Float64Array {
  const dim = lengths.length;
  if (coordinates.length % dim !== 0 || !coordinates.every(Number.isFinite)) {
    throw new InputError(`points must hold ${dim} finite coordinates for each point, one point after another.`);
  }
  if (coordinates.length > dim * MAX_POINTS)
    throw new InputError(`points may hold ${MAX_POINTS} points at most. Ask in several calls.`);
  return new Float64Array(coordinates).map((coordinate, at) => {
    const periods = coordinate / lengths[at % dim];
    if (walls?.[at % dim]) return Math.abs(periods - 2 * Math.round(periods / 2));
    // The far face stays where it is: a boundary-penalty network need not be periodic.
    return periods === 1 ? 1 : periods - Math.floor(periods);
  });
}

/** The values of one field, out of those of each in turn. */
function valuesNamed(problem: Problem, values: number[], name?: string): number[] {
  if (!name) return values;
  const [place, count] = [placeOfVariable(variablesOf(problem), name), values.length / problem.fields.length];
  return values.slice(place * count, (place + 1) * count);
}

/** The queries that compute on the catalog's fields and networks. */
export class FieldReader {
  readonly analyst = new Analyst();

  readonly trainings: Trainings;

  constructor(private readonly reader: Reader) {
    this.trainings = new Trainings(reader, this.analyst);
  }

  async field(stateId: string, shape?: number[], signal?: AbortSignal): Promise<Field> {
    return this.fieldOf(await this.reader.state(stateId), shape, signal);
  }

  private async fieldOf(
    { id: stateId, problem, grid }: State,
    shape: number[] = [],
    signal?: AbortSignal,
  ): Promise<Field> {
    const wanted = shape.length > 0 ? validate(shapeSchema, shape, 'shape') : grid;
    if (wanted.length !== problem.dim)
      throw new InputError(`shape must have ${problem.dim} sides, one for each axis of the state.`);
    const field = await readStateField(this.reader.queries, stateId);
    if (!field) throw new NotFoundError(`State ${stateId} has just been deleted.`);
    return String(wanted) === String(grid) ? field : this.analyst.run('sampleAsAsked', [field, wanted], signal);
  }

  /** As a caller gets it. */
  async named(stateId: string, shape?: number[], signal?: AbortSignal, name?: string): Promise<NamedField> {
    const state = await this.reader.state(stateId);
    return labelled(boxOf(state), await this.fieldOf(state, shape, signal), name);
  }

  /** A file with an array for each field, or for the one that is named. */
  async file(stateId: string, format: keyof typeof ENCODERS, shape?: number[], name?: string): Promise<Uint8Array> {
    const field = await this.named(stateId, shape, undefined, name);
    const names = name ? [name] : variablesOf(boxOf(await this.reader.state(stateId)));
    return this.analyst.run(ENCODERS[format], [field, names]);
  }

  async evaluate(id: string, coordinates: number[], signal?: AbortSignal, name?: string): Promise<number[]> {
    if (parseRunId(id)) {
      const network = await this.network(id);
      const { problem } = await this.reader.problem((await this.reader.run(id)).problemId);
      const points = inBoxPeriods(coordinates, network.architecture.lengths, wallsOf(problemFrom(problem)));
      const values = await this.analyst.run('evaluateNetwork', [network, points], signal);
      return valuesNamed(problemFrom(problem), values, name);
    }
    const field = await this.named(id, [], signal, name);
    return this.analyst.run('evaluateField', [field, inBoxPeriods(coordinates, field.lengths, field.walls)], signal);
  }

  async nearest(onto: NamedField, options: NearestOptions = {}, signal?: AbortSignal): Promise<Neighbour[]> {
    const { limit } = validate(
      nearestSchema,
      { field: onto, limit: options.limit || DEFAULT_NEIGHBOURS },
      'The request',
    );
    if (onto.shape.length > MAX_GRID_DIM) throw new InputError(`field may have ${MAX_GRID_DIM} axes at most.`);
    const states = await collect((page) => this.reader.states({ ...page, problemId: options.problemId }));
    let nearest: Neighbour[] = [];
    for (const state of states) {
      const { problem } = state;
      if (
        problem.dim !== onto.shape.length ||
        !suits(boxOf(state), onto) ||
        (onto.lengths.length > 0 && String(onto.lengths) !== String(problem.lengths))
      )
        continue;
      const bound = nearest[limit - 1]?.distance ?? Number.POSITIVE_INFINITY;
      const from = await this.fieldOf(state);
      const box = boxOf(state);
      const aligned = await this.analyst.run('alignFields', [box, from, unlabelled(box, onto), bound], signal);
      if (aligned)
        nearest = [...nearest, { state, ...aligned }].sort((a, b) => a.distance - b.distance).slice(0, limit);
    }
    return nearest;
  }

  async network(runId: string): Promise<Network> {
    const run = await this.reader.run(runId);
    const { network } = await this.trainings.of(run);
    if (!network) throw new ConflictError(`Run ${runId} is ${run.status} and has no trained network.`);
    return network;
  }
}
