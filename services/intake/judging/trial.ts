// Tries boxes and variables on a field whose ends are read in one way.
import { reduce } from '../../functional/reduced.ts';
import { atMass } from '../../functional/registry.ts';
import { fixedIn, type Problem } from '../../model/problem.ts';
import { appearanceOf, type Look } from './appearance.ts';
import { fitterOf, imbalanceOf } from './balance.ts';
import { fittedBox, plainBox, quotedBoxes, usualBoxes } from './boxes.ts';
import { steadiestBox, strongestWaves, waveBoxes } from './fit-box.ts';
import { hasStrangeLevels, looksDrawn } from './levels.ts';
import { type Box, cellsOf, type Ends, type Exhibit, type Variable } from './reading.ts';
import { misfitOf, widthRatio } from './size.ts';
import { type Spectrum, spectrumOf } from './spectrum.ts';
import { type Subject, spreadOf } from './subject.ts';
import { fittedVariables, roughVariables, usualVariable } from './variables.ts';

/** Another code's steady state stays below this, noise and all. One with the wrong phases or width does not. */
const BALANCED = 0.2;
/** Only a field that was solved for comes below this. */
export const STEADY = 1e-3;

export class Trial {
  /** The box that is stated, or usual. */
  readonly box: Box;
  private readonly cells: number[];
  private readonly spectrum: Spectrum;
  private strongest?: number[];
  private waves?: ReturnType<typeof waveBoxes>;

  constructor(
    private readonly exhibit: Exhibit,
    private readonly problem: Problem,
    private readonly look: Look,
    readonly ends: Ends[],
    { min, max }: { min: number; max: number },
  ) {
    this.cells = cellsOf(exhibit, ends);
    this.spectrum = spectrumOf(
      exhibit,
      ends,
      (min + max) / 2,
      Math.sign(exhibit.variable.scale) * ((max - min) / 2 || 1),
    );
    const plain = plainBox(exhibit, this.cells);
    const cubic = plain.kind === 'assumed' && problem.domain.cell ? this.waveBoxes()?.cubic : undefined;
    this.box = cubic ? { lengths: cubic, kind: 'guessed', origin: 'to suit the leading wave', oddity: 0 } : plain;
  }

  private places(): number[] {
    this.strongest ??= strongestWaves(this.spectrum);
    return this.strongest;
  }

  private waveBoxes(): ReturnType<typeof waveBoxes> | undefined {
    const { wave } = reduce(this.problem);
    if (wave) this.waves ??= waveBoxes(this.spectrum, this.places(), this.cells, wave);
    return this.waves;
  }

  /** Some functionals take their scales from the mass, but a mean that they forbid must not hide its cause. */
  private problemIn({ lengths }: Box, { scale, offset }: Variable): Problem {
    return atMass(fixedIn(this.problem, lengths), scale * this.spectrum.mean + offset);
  }

  /** The field in this box and variable. */
  subject(box: Box = this.box, variable: Variable = this.exhibit.variable): Subject {
    const { scale, offset } = variable;
    const problem = this.problemIn(box, variable);
    const { centre, half, width } = reduce(problem);
    const inReduced = (value: number): number => (scale * value + offset - centre) / half;
    const inFile = (value: number): number => (centre + half * value - offset) / scale;
    const spacings = box.lengths.map((length, axis) => length / this.cells[axis]);
    const appearance = appearanceOf(this.look, spacings, inReduced);
    // Detail far finer than an interface is damped away in the balance, and what is left can obey it by chance.
    const isTooFine = appearance.hasPattern && appearance.width < width / 6;
    const imbalance = isTooFine ? 1 : imbalanceOf(problem, this.spectrum, variable);
    const isBalanced = imbalance < BALANCED;
    const subject = {
      ends: this.ends,
      box,
      variable,
      problem,
      spacings,
      appearance,
      imbalance,
      isBalanced,
      inFile,
      inReduced,
    };
    const isExcused = isBalanced || looksDrawn(subject, [appearance.low.value, appearance.high.value]);
    return {
      ...subject,
      hasStrangeLevels: !isExcused && hasStrangeLevels(subject),
      misfit: misfitOf(subject, () => this.waveBoxes()?.free),
    };
  }

  private steadiest(box: Box, variable: Variable, free: Parameters<typeof steadiestBox>[4]): Subject {
    const fit = steadiestBox(this.problemIn(box, variable), this.spectrum, this.places(), variable, free);
    const subject = this.subject({ ...box, lengths: fit.lengths, kind: 'guessed' }, fit.variable);
    const { low, high } = subject.appearance;
    // Any wave obeys the equation once it is made faint enough.
    return free.variable && high.value - low.value < 0.3 ? { ...subject, imbalance: 1 } : subject;
  }

  private bestVariableIn(box: Box): Variable[] {
    const { variable } = this.exhibit;
    const problem = this.problemIn(box, variable);
    return [0.3, 1]
      .flatMap((widths) => fitterOf(problem, this.spectrum, variable, widths)?.best() ?? [])
      .map(({ scale, offset }) => ({ scale, offset, oddity: 0 }));
  }

  /** The extra samples with which the stated box would have cells of the size at which the field is steady, if it is at any. */
  steadiestExtra(): number | undefined {
    const plain = this.subject();
    const variables = [
      plain.variable,
      ...roughVariables(plain),
      ...[usualVariable(plain) ?? []].flat(),
      ...this.bestVariableIn(this.box),
    ];
    const [best] = variables
      .flatMap((variable) =>
        [false, true].map((isFree) => this.steadiest(this.box, variable, { sidesApart: true, variable: isFree })),
      )
      .sort((a, b) => a.imbalance - b.imbalance);
    const changes = best.spacings.map((spacing, axis) => this.cells[axis] - this.box.lengths[axis] / spacing);
    const axis = changes.map(Math.abs).indexOf(Math.max(...changes.map(Math.abs)));
    return best.imbalance < BALANCED / 4 ? this.ends[axis].extra + Math.round(changes[axis]) : undefined;
  }

  /** Those that the pattern's size asks for, and near each, the one in which it is steadiest. */
  private fittedBoxes(plain: Subject, variables: readonly Variable[]): Box[] {
    if (!plain.appearance.hasPattern) return [];
    const waves = this.waveBoxes();
    const byWidth = (box: Box): number[] => {
      const subject = this.subject(box, variables.at(-1));
      const { gradientCoefficient } = reduce(subject.problem);
      const ratio = gradientCoefficient
        ? subject.appearance.width / Math.sqrt(gradientCoefficient)
        : widthRatio(subject);
      return box.lengths.map((length) => length / ratio);
    };
    const cubic = waves?.cubic ?? byWidth(plain.box.kind === 'given' ? plain.box : usualBoxes(this.cells)[0]);
    const origin = `to suit ${waves ? 'the leading wave' : 'the width of its interfaces'}`;
    const starts = [cubic, waves?.free ?? cubic];
    const rough = starts.map((lengths, at) => fittedBox(lengths, 1, origin, 12 + 3 * at));
    const suitsWaves = (lengths: number[]): boolean =>
      !waves || starts.some((start) => spreadOf([1, ...lengths.map((each, axis) => each / start[axis])]) < 1.15);
    const fits = (isFree: boolean): Box[] =>
      starts.flatMap((lengths, at) =>
        [...variables, ...(isFree ? this.bestVariableIn(rough[at]) : [])].flatMap((variable) => {
          const fit = this.steadiest({ ...rough[at], lengths }, variable, { sidesApart: at > 0, variable: isFree });
          const isGood = isFree ? fit.imbalance < 10 * STEADY && suitsWaves(fit.box.lengths) : fit.isBalanced;
          return isGood ? [fittedBox(fit.box.lengths, fit.imbalance, 'to suit the steady equation', 9 + 2 * at)] : [];
        }),
      );
    const steadiest = fits(false);
    if (!steadiest.some(({ slack = 1 }) => slack < STEADY / 10)) steadiest.push(...fits(true));
    const isRelaxed = Boolean(this.problem.domain.cell);
    // A few drawn waves are nearly steady in some box, which is no reason to leave one that suits their length.
    const isWorthIt = ({ lengths, slack = 1 }: Box): boolean =>
      suitsWaves(lengths) || (!isRelaxed && slack < STEADY / 100);
    // Under a relaxed cell, the box is only where the field sets out from.
    return [...steadiest, ...rough].filter(isWorthIt).map((box) => ({ ...box, isSure: isRelaxed }));
  }

  /** Under every reading that is worth a try. The plain one comes first. */
  subjects(): Subject[] {
    const plain = this.subject();
    const quoted = quotedBoxes(this.exhibit, this.cells);
    if (plain.imbalance < STEADY && !plain.misfit && quoted.length === 0 && this.box.kind !== 'guessed') return [plain];
    const rough = roughVariables(plain);
    // A state of other parameters is a fair start. So a box that could hold the field is never displaced by a fitted one.
    const isOpen =
      this.box.kind === 'guessed' ||
      [plain, ...rough.map((each) => this.subject(this.box, each))].some(({ misfit }) => misfit);
    const variables = [plain.variable, ...[usualVariable(plain) ?? []].flat(), ...rough];
    const guessed = isOpen
      ? [...(this.problem.domain.cell ? [] : usualBoxes(this.cells)), ...this.fittedBoxes(plain, variables)]
      : [];
    const boxes = [this.box, ...quoted, ...guessed].filter(
      ({ lengths }, at, all) => at === 0 || all.findIndex((other) => String(other.lengths) === String(lengths)) === at,
    );
    return boxes.flatMap((box) => {
      const own = box === this.box ? plain : this.subject(box);
      const others = own.imbalance < STEADY ? [] : [...fittedVariables(own, this.spectrum), ...rough];
      return [own, ...others.map((variable) => this.subject(box, variable))];
    });
  }
}
