// All that is worked out from a formula. It does not depend on the box, unless the formula does.

import { LRUCache } from 'lru-cache';
import { InputError } from '../../model/errors.ts';
import type { Problem } from '../../model/problem.ts';
import type { StandardForm } from '../standard-form.ts';
import { fenceOf, lowestOf } from './bounds.ts';
import { extentOf, type Frame, leadOf, madeUpHumps, snapped, widened } from './frame.ts';
import { type Hump, type Phases, phasesOf } from './phases.ts';
import { closedFormScales, standardFormOf } from './standard.ts';
import { namesNoAxis, Subject, tidy } from './subject.ts';
import { between, type Levels } from './surface.ts';
import { templateOf } from './template.ts';
import { checkShortWaves, type Lengths, lengthsOf } from './widths.ts';

/** Over a template's wave number. A default grid then has about eight samples to its period. */
const TEMPLATE_WIDTH = 1.5;

/** In the user's units. */
export interface Analysis extends Lengths, Frame {
  subject: Subject;
  found: Phases;
  /** At least two, which are made up if there is one or none. */
  phases: Levels[];
  hasOnePhase: boolean;
  lead: number;
  unit: number;
  /** No state's mean density is lower. */
  lowest: number;
  fence?: { min: number; max: number }[];
  standard?: StandardForm;
}

/** With these the rules for widths meet the same well as they do in a built-in energy. */
function humpOf({ scaled: { centre, half, unit } }: StandardForm): Hump {
  return { ends: [[centre - half], [centre + half]], height: unit / 4 };
}

function analyse(problem: Problem): Analysis {
  const [subject, given] = [new Subject(problem), problem.energy.scales ?? {}];
  const found = phasesOf(subject, given.phases);
  const template = templateOf(subject);
  const { density: lowest, pulled } = lowestOf(subject, found, template);
  const hasOnePhase = found.humps.length === 0;
  if (hasOnePhase && given.phases)
    throw new InputError(
      'scales.phases has no two phases with a barrier between them. Change them, or leave them out.',
    );
  const { origin } = subject.region;
  const rough = hasOnePhase ? madeUpHumps(subject, found, origin, pulled, template.wave / TEMPLATE_WIDTH) : found.humps;
  const unitOf = (humps: Hump[]): number => 4 * Math.max(...humps.map(({ height }) => height));
  const standard = given.phases ? undefined : standardFormOf(subject, found, unitOf(rough));
  const humps = standard ? [humpOf(standard)] : rough;
  const points = hasOnePhase || standard ? humps.flatMap(({ ends }) => ends) : found.all;
  const [unit, extent] = [unitOf(humps), extentOf(points)];
  const amplitude = Math.max(
    ...found.patterns.bend.map(
      (bend, at) => (Number(bend > 0 || !subject.region.isPassive[at]) * extent.halves[at]) / found.patterns.metric[at],
    ),
  );
  const worked = lengthsOf(subject, { ...found, humps }, unit, amplitude, standard?.scaled.well.stiffness);
  checkShortWaves(subject, [origin, ...found.humps.map(({ ends }) => between(...ends, 0.5))], worked.width);
  const exact = { ...worked, ...(standard && closedFormScales(standard)) };
  const thinnest = exact.width && Math.min(exact.width, tidy(TEMPLATE_WIDTH / template.wave, 3));
  const { width = thinnest, wave = exact.wave } = given;
  if (!width)
    throw new InputError(
      'No width could be worked out from the energy, whose gradient terms cost nothing between its phases. Add kappa/2*grad2 of a field that separates, or give scales.width.',
    );
  const frame = snapped(widened(subject, extent, origin, unit, wave || 1 / width));
  const lead = leadOf(subject, extent);
  const phases = hasOnePhase ? (humps.find(({ ends }) => ends[0][lead] !== ends[1][lead]) as Hump).ends : found.phases;
  const fence = standard ? undefined : fenceOf(subject, found, hasOnePhase ? [origin] : phases, frame);
  return {
    ...{ subject, found, phases, hasOnePhase, lead, standard, fence, ...frame },
    lowest: Math.abs(lowest) < 1e-13 * unit ? 0 : lowest,
    ...{ unit: tidy(unit, 5), width, wave, isFourthOrder: Boolean(worked.isFourthOrder) },
  };
}

/** A sweep's problems all fit. */
const recent = new LRUCache<string, Analysis>({ max: 1200 });

/** Throws an `InputError` that says why, if the energy can have no sensible states. */
export function analysisOf(problem: Problem): Analysis {
  const key = JSON.stringify([problem.energy, problem.fields, namesNoAxis(problem) || problem.domain.dim]);
  const inBox = key + JSON.stringify(problem.domain);
  const analysis = recent.get(key) ?? recent.get(inBox) ?? analyse(problem);
  recent.set(analysis.subject.usesBox ? inBox : key, analysis);
  return analysis;
}
