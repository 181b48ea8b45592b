import { energyFromReduced, energyToReduced, fromReduced, reduce, unitsOf } from '../../functional/reduced.ts';
import { volumeOf } from '../../functional/volume.ts';
import type { Network } from '../../model/network.ts';
import type { Landing, Summary } from '../../model/outcomes.ts';
import type { Problem } from '../../model/problem.ts';
import { MAX_GRID_DIM, type NetworkField, type ReducedField, wallsOf } from '../../model/problem.ts';
import { Random } from '../../model/random.ts';
import { padded, pick, sectionProblem, squeezed } from '../../model/section.ts';
import { pictureGrid } from '../../regimes/gridless.ts';
import { networkOnAxes, shiftedNetwork } from '../../ritz/axes.ts';
import type { Engine } from '../../ritz/engines/engine.ts';
import { bulkShareOf, type Measurement, measureNetwork, networkResidual } from '../../ritz/measure.ts';
import { networkFromReduced, networkToReduced, scaledNetwork } from '../../ritz/network.ts';
import { sampleNetwork } from '../../ritz/readout.ts';
import { NETWORK_SIGNATURE } from '../identity/match.ts';
import { summarize } from '../shape/summary.ts';
import { liftedSummary } from './lift.ts';
import { type Layout, layoutOfPattern, topologyOfLayout } from './round.ts';

// A converged network as a state of its own. Nothing here is certified.

/** For each scramble: the points of a run's measurement, and the most for a state's. */
const POINTS = { ofRun: 2 ** 12, most: 2 ** 17 };
/** A state is measured until its standard error is this share of its reduced energy, or on the most points. */
const WANTED_ERROR = 1e-4;

/** A network in the reduced variable, on the axes that it varies along. They ascend. */
export interface Narrowed {
  axes: number[];
  network: Network;
}

export function widened(problem: Problem, { axes, network }: Narrowed): Network {
  const { lengths } = problem.domain;
  const places = lengths.map((_, axis) => axes.indexOf(axis));
  return networkOnAxes(network, places, lengths);
}

function figuresOf(problem: Problem, { energy, error }: Measurement): { energy: number; energyError: number } {
  const volume = volumeOf(problem);
  return { energy: energyFromReduced(problem, volume * energy), energyError: reduce(problem).unit * volume * error };
}

/** The samples that it is drawn by, and what they show of its shape. */
async function pictured(
  engine: Engine,
  problem: Problem,
  { axes, network }: Narrowed,
  layout: Layout,
): Promise<{ field: ReducedField; summary: Summary }> {
  const whole = widened(problem, { axes, network });
  const { dim, lengths } = problem.domain;
  const shown = dim <= MAX_GRID_DIM ? [...lengths.keys()] : axes.length <= MAX_GRID_DIM ? axes : axes.slice(0, 3);
  const section = sectionProblem(problem, shown);
  const { shape } = padded(problem, shown, { shape: pictureGrid(section), values: new Float64Array() });
  const isWhole = axes.length <= MAX_GRID_DIM;
  const through = isWhole
    ? undefined
    : lengths.map((length, axis) => length * (layout.centre[axes.indexOf(axis)] ?? 0.5));
  const field = {
    ...(await sampleNetwork(engine, whole, shape, wallsOf(problem), through)),
    ...(through && { through }),
  };
  const none = { energy: 0, residual: 0 };
  if (isWhole) {
    const summary = summarize(section, squeezed(field), none);
    return { field, summary: dim > MAX_GRID_DIM ? liftedSummary(problem, shown, summary) : summary };
  }
  const topology = topologyOfLayout(layout, axes.length);
  const lifted = liftedSummary(problem, axes, {
    ...none,
    grid: shape,
    gridError: 0,
    topology,
    signature: topology.morphology,
  });
  return {
    field,
    summary: {
      ...lifted,
      grid: shape,
      through,
      ...(axes.length === dim && { topology: { ...topology, varies: axes } }),
    },
  };
}

/** Brings it to the exact mass and to the middle of the box, and measures it. The landing is in the user's variable. */
export async function networkLanding(
  engine: Engine,
  problem: Problem,
  { axes, network: trained }: Narrowed,
  seed: number,
): Promise<Landing> {
  const section = sectionProblem(problem, axes);
  const random = new Random(seed, 'measure');
  const measured = await measureNetwork(engine, section, trained, random, POINTS.ofRun);
  const found = await layoutOfPattern(engine, section, trained);
  const centre = found.centre.map((at, axis) => (wallsOf(section)?.[axis] ? at : 0.5));
  const shifted = shiftedNetwork(
    trained,
    centre.map((at, axis) => at - found.centre[axis]),
  );
  const network = scaledNetwork(shifted, 1, reduce(problem).mass - measured.mean);
  const { field, summary } = await pictured(engine, problem, { axes, network }, { ...found, centre });
  const residual = unitsOf(problem).potential * (await networkResidual(engine, section, network, random));
  return {
    field: {
      ...fromReduced(problem, field),
      network: networkFromReduced(problem, widened(problem, { axes, network })),
    },
    summary: {
      ...summary,
      ...figuresOf(problem, measured),
      residual,
      gridError: 0,
      signature: `${NETWORK_SIGNATURE}${summary.signature}`,
    },
  };
}

/** The reverse of `widened`. A constant network keeps axis 0. */
export function narrowedAgain(problem: Problem, whole: Network): Narrowed {
  const { lengths } = problem.domain;
  const used = [...lengths.keys()].filter((axis) => whole.architecture.frequencies.some((row) => row[axis] !== 0));
  const axes = used.length > 0 ? used : [0];
  return { axes, network: networkOnAxes(whole, axes, pick(lengths, axes)) };
}

/** What stands in for certifying: a closer measurement, on fresh points. It is chosen by a first one, so that its error is honest. */
export async function measuredLanding(
  engine: Engine,
  problem: Problem,
  field: NetworkField,
  seed: number,
): Promise<Required<Landing>> {
  const own = narrowedAgain(problem, networkToReduced(problem, field.network));
  const section = sectionProblem(problem, own.axes);
  const landing = await networkLanding(engine, problem, own, seed + 1);
  const { network } = narrowedAgain(problem, networkToReduced(problem, landing.field.network as Network));
  const { unit, base, half, mass } = reduce(problem);
  const excess =
    Number(landing.summary.energyError) / (WANTED_ERROR * unit * energyToReduced(problem, landing.summary.energy)) || 1;
  const points = Math.min(POINTS.most, POINTS.ofRun * 2 ** Math.max(0, Math.ceil(Math.log2(excess))));
  const random = new Random(seed, 'measure again');
  const measured = await measureNetwork(engine, section, network, random, points);
  const figures = figuresOf(problem, measured);
  const gradientEnergy =
    base.quadratic +
    unit * volumeOf(problem) * measured.energy * (1 - (await bulkShareOf(engine, section, network, random)));
  const lacking = half * (mass - measured.mean);
  const { values, network: stored } = landing.field;
  return {
    field: {
      ...landing.field,
      values: values.map((value) => value + lacking),
      network: scaledNetwork(stored as Network, 1, lacking),
    },
    summary: { ...landing.summary, ...figures },
    certificate: {
      ...{ stability: 'unknown', morseIndex: 0, morseIndexIsLowerBound: true, softModes: 0, eigenvalues: [], noise: 0 },
      ...{ gradientEnergy, bulkEnergy: figures.energy - gradientEnergy },
      chemicalPotential: unitsOf(problem).potential * measured.potential + base.potential,
    },
  };
}
