// The variables that a file may be in, besides the one that the flags give.
import { reduce } from '../../functional/reduced.ts';
import { functionalOf } from '../../functional/registry.ts';
import { digitsOf, roundest } from '../../input/numbers.ts';
import { type Problem, valuesOf } from '../../model/problem.ts';
import { type Fit, fitterOf } from './balance.ts';
import { isNucleus, isSeed, looksDrawn, type Pair } from './levels.ts';
import { SURPRISE, type Variable } from './reading.ts';
import type { Spectrum } from './spectrum.ts';
import type { Subject } from './subject.ts';

/** Of the quadratic term. Finite differences and some noise leave less than this. */
const GOOD_FIT = 0.06;
/** Less than a clear lead, so that a variable which is worth proposing is never passed over in silence. */
const ODDITY = 2;

/** The brightest value of an image. */
const FULL_SCALES = [255, 1023, 4095, 65535];

function isShort(numbers: readonly number[]): boolean {
  return numbers.every((value) => digitsOf(value) <= 2 || FULL_SCALES.includes(value));
}

/** The roundest reading of the phases, in the file's numbers. */
function likelyPhases(
  { appearance: { low, high }, inFile }: Subject,
  fitted?: { phases: Pair; misfit: number },
): number[] {
  const rounded = (pair: Pair, slack: number): number[] => {
    const [a, b] = pair.map(inFile);
    const reach = slack * Math.abs(b - a);
    const fullScale = (value: number): number | undefined =>
      FULL_SCALES.find((each) => Math.abs(each - value) <= reach);
    return [a, b].map((value) => fullScale(value) ?? roundest(value, reach));
  };
  const levels: Pair = [low.value, high.value];
  const exact = fitted && rounded(fitted.phases, Math.max(1e-6, Math.min(2 * fitted.misfit, 0.02)));
  const plateaus = low.isFlat || high.isFlat ? [rounded(levels, 1e-3)] : [];
  // Curvature shifts a plateau, so a close fit is the better guide.
  const readings = !exact ? plateaus : fitted.misfit < 1e-3 ? [exact, ...plateaus] : [...plateaus, exact];
  const curved = rounded(levels, 0.05);
  const isFraction =
    String(levels.map((level) => Math.round(inFile(level)) + 0)) === '0,1' && high.value - low.value > 0.5;
  const rough =
    isFraction && !(low.isFlat && high.isFlat)
      ? [0, 1]
      : curved.every((value) => digitsOf(value) === 1)
        ? curved
        : undefined;
  const isExact = fitted !== undefined && fitted.misfit < 0.005;
  if (exact && fitted.misfit < 1e-5) return exact;
  return readings.find(isShort) ?? (isExact ? exact : rough) ?? exact ?? rounded(levels, 0.005);
}

/** The variable in which these values of the file are the problem's phases. */
export function variableWith(phases: number[], centre: number = 0, half: number = 1): Variable {
  const scale = (2 * half) / (phases[1] - phases[0]);
  return { scale, offset: centre - (scale * (phases[0] + phases[1])) / 2, phases, oddity: ODDITY };
}

/** A crystal has no phases to name. */
function hasPhases(problem: Problem): boolean {
  return Number.isFinite(functionalOf(problem).mass(valuesOf(problem)).below);
}

export function usualVariable({ problem, variable }: Subject): Variable | undefined {
  const other = functionalOf(problem).otherVariable;
  return other && { ...other, scale: Math.sign(variable.scale) * other.scale, offset: 0, oddity: ODDITY };
}

/** That its levels are the phases, which needs no box to be proposed. */
export function roughVariables(subject: Subject): Variable[] {
  const { centre, half } = reduce(subject.problem);
  const phases = likelyPhases(subject);
  const isWorthIt = subject.hasStrangeLevels && subject.appearance.hasPattern && phases[0] !== phases[1];
  return isWorthIt ? [{ ...variableWith(phases, centre, half), oddity: 2 * ODDITY, isSure: isShort(phases) }] : [];
}

/** Only the well's curve is evidence of a scale. */
function isTelling({ size, curve, gain, misfit }: Fit): boolean {
  return size > 0.2 && curve > (size < 0.5 ? 10 : 2) && gain > 8 && misfit < GOOD_FIT;
}

function rounded(subject: Subject, fit: Fit): Variable | undefined {
  const { problem, appearance, inReduced } = subject;
  const { centre, half } = reduce(problem);
  const isStrong = fit.curve > 30 || (appearance.low.isFlat && appearance.high.isFlat);
  if (!hasPhases(problem)) {
    const slack = Math.max(1e-7, Math.min(2 * fit.misfit, 0.03));
    const square = roundest(fit.scale ** 2, 2 * slack * fit.scale ** 2);
    const isRoot = Number.isInteger(square) && square < 100;
    const scale = isRoot ? Math.sign(fit.scale) * Math.sqrt(square) : roundest(fit.scale, slack * Math.abs(fit.scale));
    const offset = roundest(fit.offset, slack * half);
    return { scale, offset, oddity: ODDITY, isSure: isStrong && isShort([isRoot ? square : scale, offset]) };
  }
  const fitted = [-1, 1].map((phase) => inReduced((centre + half * phase - fit.offset) / fit.scale)) as Pair;
  if (looksDrawn(subject, fitted)) return undefined;
  const phases = likelyPhases(subject, { phases: fitted, misfit: fit.misfit });
  // Any smooth spot is roughly a critical nucleus at some scale.
  const mayBeChance =
    !subject.hasStrangeLevels &&
    fit.misfit > 1e-4 &&
    String(phases) !== '0,1' &&
    (isNucleus(subject, 0.2) || isSeed(subject));
  const variable = variableWith(phases, centre, half);
  return mayBeChance
    ? { ...variable, mayBeChance, oddity: SURPRISE.unsteady + 2 * SURPRISE.clear }
    : { ...variable, isSure: isStrong && isShort(phases) };
}

/** Those that bring it much nearer to the steady equation, in the subject's box. */
export function fittedVariables(subject: Subject, spectrum: Spectrum): Variable[] {
  const { problem, variable, appearance } = subject;
  if (!appearance.hasPattern || looksDrawn(subject, [appearance.low.value, appearance.high.value])) return [];
  const fitters = [0.3, 1].flatMap((widths) => fitterOf(problem, spectrum, variable, widths) ?? []);
  const usual = usualVariable(subject);
  // With no number to fit, a looser match will do, so a crystal that still grows is known too.
  // Its harmonics follow its leading waves at once, so they show the scale long before it is steady.
  const harmonics = usual && fitterOf(problem, spectrum, variable, 0.3, 1.6 * Number(reduce(problem).wave));
  const matches = usual ? [...fitters, ...(harmonics ? [harmonics] : [])].map((each) => each.at(usual)) : [];
  const isUsual = matches.some(({ curve, gain, misfit }) => curve > 1.2 && gain > 2.5 && misfit < 0.5);
  const fit = fitters.map((each) => each.best()).find(isTelling);
  const found = [
    isUsual && usual && { ...usual, oddity: 0, isSure: matches.some(({ curve }) => curve > 30) },
    fit && rounded(subject, fit),
  ];
  return found.filter((each) => each !== undefined && each !== false);
}
