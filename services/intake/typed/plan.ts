import { componentsOf } from '../../field/components.ts';
import { meansIn } from '../../field/extents.ts';
import { unlabelled } from '../../functional/named-fields.ts';
import { reduce } from '../../functional/reduced.ts';
import { variablesOf } from '../../functional/variables.ts';
import { roundest } from '../../input/numbers.ts';
import type { NamedField, Problem } from '../../model/problem.ts';
import { hasShape, isConfined } from '../../model/walls.ts';
import type { ImportOptions } from '../../wire/service.ts';
import { checkedOptions } from '../import-options.ts';
import {
  checkedField,
  type ImportPlan,
  lengthsSlackOf,
  meanSlack,
  plainSamples,
  planOfOneRun,
} from '../import-plan.ts';
import { about } from '../judging/subject.ts';
import { refuseDoubts } from '../judging/verdict.ts';
import { refuseWildFields } from './allowed-values.ts';
import { withConfinedBox, withOutsideFilled } from './confined.ts';
import { fieldOf } from './readings.ts';
import { keysWith, statedProblem, takesMeanFromFile } from './setting.ts';
import { judgeTyped } from './verdict.ts';

/** In half gaps between a field's phases. */
const NOTABLE_SHIFT = 0.02;
/** In the same: how well even samples give a mean, beside real walls. */
const SAMPLED_MEAN = { betweenWalls: 1e-4, inShape: 5e-4 };

function warnOfShifts(problem: Problem, means: readonly number[]): string[] {
  const { fields } = reduce(problem);
  return problem.fields.flatMap(({ name = 'field', mass }, at) =>
    mass === undefined || Math.abs(mass - means[at]) <= NOTABLE_SHIFT * fields[at].half
      ? []
      : `The mean of its ${name} is ${about(means[at], 6)}, and that given is ${mass}, so the field is shifted to that.`,
  );
}

/** Judges the readings of a caller's fields against a typed energy. A doubt is a refusal, or with `asIs` a warning. */
export function planTypedImport(given: NamedField, stating: ImportOptions): ImportPlan {
  const options = withConfinedBox(stating, given?.shape?.length);
  const checked = checkedField(withOutsideFilled(given, options));
  const { asIs } = checkedOptions(options);
  const stated = statedProblem(options, checked.shape.length, () => 0);
  const [stored, flags] = plainSamples(unlabelled(stated, checked), options);
  const verdict = judgeTyped({ stored, flags: { ...flags, asIs }, options, isPlain: true });
  const { layout, ends, box, problem } = verdict;
  const doubts = Object.values(verdict.doubts).filter((each) => each !== undefined);
  if (!asIs) refuseDoubts(doubts);
  const field = fieldOf(verdict);
  refuseWildFields(problem, field, 'Rescale it, as with --scale and --offset.');

  const { scale, offset, phases } = layout.exhibit.variable;
  const [names, means] = [variablesOf(problem), meansIn(problem, field)];
  const least = hasShape(problem) ? SAMPLED_MEAN.inShape : isConfined(problem) ? SAMPLED_MEAN.betweenWalls : 0;
  const slacks = componentsOf(layout.kept(ends)).map(({ values }, at) =>
    takesMeanFromFile(options, names[at])
      ? Math.max(least * reduce(problem).fields[at].half, meanSlack(values, scale, reduce(problem).fields[at].half))
      : 0,
  );
  const keys = keysWith(options, (name) => roundest(means[names.indexOf(name)], slacks[names.indexOf(name)]));
  const plan = planOfOneRun(options, keys, box.lengths, ends);
  return {
    ...{ plan, field, mapping: { scale, offset, phases } },
    slack: { masses: slacks.map((slack) => 2 * slack), lengths: lengthsSlackOf(options) },
    warnings: [...layout.warnings, ...Object.values(verdict.notes), ...doubts, ...warnOfShifts(problem, means)],
  };
}
