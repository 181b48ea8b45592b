import { meanOf, rangeOf } from '../field/statistics.ts';
import { unlabelled } from '../functional/named-fields.ts';
import { reduce } from '../functional/reduced.ts';
import { roundest } from '../input/numbers.ts';
import { InputError } from '../model/errors.ts';
import { fieldIn, fixedIn, massOf, type NamedField, type Problem } from '../model/problem.ts';
import type { ImportOptions } from '../wire/service.ts';
import { campaignKeysOf, checkedOptions, settingOf } from './import-options.ts';
import {
  checkedField,
  type ImportPlan,
  lengthsSlackOf,
  mapped,
  meanSlack,
  plainSamples,
  planOfOneRun,
} from './import-plan.ts';
import { mapsPhases } from './judging/levels.ts';
import { about, type Subject } from './judging/subject.ts';
import { doubtsOf, judge, refuseDoubts } from './judging/verdict.ts';
import { widestReach } from './plan-own-starts.ts';
import { givenOf } from './reading/given.ts';
import { trimmed } from './reading/trim.ts';

function refuseWildValues(problem: Problem, values: Float64Array): void {
  const { centre, half } = reduce(problem);
  const { min, max } = rangeOf(values);
  if (Math.max(max - centre, centre - min) > widestReach(problem))
    throw new InputError(
      `The field runs from ${min} to ${max}. Rescale it with --scale and --offset, so that its two phases are near ${about(centre - half)} and ${about(centre + half)}.`,
    );
}

/** A mass that is not the field's mean shifts the field, unless it seems to be in the file's own variable. */
function judgeMass(mass: number, mean: number, { problem, variable }: Subject): { doubt?: string; warning?: string } {
  const { scale, offset } = variable;
  const shift = Math.abs(mass - mean);
  if (shift <= 0.02 * reduce(problem).half) return {};
  const how =
    scale === 1 && offset === 0 ? '' : variable.phases ? ' once its phases are mapped' : ' once it is rescaled';
  const means = `Its mean is ${about(mean, 6)}${how}, and the mass given is ${mass}`;
  return how && Math.abs(mass - (mean - offset) / scale) < shift / 2
    ? { doubt: `${means}. Give --mass ${about(scale * mass + offset, 12)}, or leave it out.` }
    : { warning: `${means}, so the field is shifted to that.` };
}

/** Judges the field's readings against its problem. A doubt is a refusal, or with `asIs` a warning. */
export function planImport(given: NamedField, options: ImportOptions): ImportPlan {
  const checked = checkedField(given);
  const { asIs } = checkedOptions(options);
  const setting = settingOf(options, checked.shape.length);
  const { warnings: overruled, ...known } = givenOf(...plainSamples(unlabelled(setting.problem, checked), options));
  const verdict = judge({ ...known, ...setting, isPlain: true, asIs });
  const subject = verdict.subject as Subject;
  const doubts = doubtsOf(verdict);
  if (!asIs) refuseDoubts(doubts);

  const { scale, offset, phases } = subject.variable;
  const mapping = { scale, offset, phases: mapsPhases(subject.problem) ? phases : undefined };
  const { shape, values: kept } = trimmed(known, verdict.ends);
  const values = mapped(kept, mapping);
  const mean = meanOf(values);
  const { doubt, warning } = setting.hasMass ? judgeMass(massOf(setting.problem), mean, subject) : {};
  if (doubt && !asIs) refuseDoubts([doubt]);
  refuseWildValues(subject.problem, values);

  const massSlack = meanSlack(kept, scale, reduce(subject.problem).half);
  const { box } = subject;
  const keys = { mass: roundest(mean, massSlack), ...campaignKeysOf(options) };
  const plan = planOfOneRun(options, keys, box.lengths, verdict.ends);
  const said = [...overruled, ...Object.values(verdict.taken), ...doubts, doubt, ...verdict.warnings, warning];
  return {
    plan,
    // The file is judged in a fixed box, whatever its cell may do afterwards.
    field: fieldIn(fixedIn(plan.problem, box.lengths), shape, values),
    mapping,
    slack: { masses: [setting.hasMass ? 0 : 2 * massSlack], lengths: lengthsSlackOf(options) },
    warnings: said.filter((each) => each !== undefined),
  };
}
