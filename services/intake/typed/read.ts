import { fieldIn } from '../../model/problem.ts';
import type { ImportOptions } from '../../wire/service.ts';
import { about } from '../judging/subject.ts';
import { refuseDoubts } from '../judging/verdict.ts';
import { describeEnds } from '../reading/account.ts';
import type { ReadOptions } from '../reading/options.ts';
import { checkSamples, type FieldRead, overruledBox } from '../reading/read-field.ts';
import type { FileSamples } from '../reading/samples.ts';
import { withConfinedBox, withOutsideFilled } from './confined.ts';
import { fromOrigin } from './origins.ts';
import { dependsOnPosition } from './readings.ts';
import { namesIn } from './setting.ts';
import { judgeTyped } from './verdict.ts';

/** Judges the readings of a file's samples against a typed energy. A `tolerated` doubt refuses nothing. */
export function typedFieldFrom(
  given: FileSamples,
  stating: ReadOptions & ImportOptions,
  tolerated: readonly string[] = [],
): FieldRead {
  const options = withConfinedBox(stating, given.shape.length);
  const file = withOutsideFilled(given, options);
  checkSamples(file);
  const verdict = judgeTyped({ stored: file, flags: options, options, isOrderKnown: file.isOrderKnown });
  const { layout, ends, box, origin, problem, doubts, notes } = verdict;
  const { exhibit, likely } = layout;
  const refused = Object.entries(doubts).flatMap(([aspect, doubt]) =>
    doubt && !tolerated.includes(aspect) ? doubt : [],
  );
  if (!options.asIs) refuseDoubts(refused);
  const [{ shape, values }, names] = [layout.kept(ends), namesIn(options)];
  const field = fromOrigin(fieldIn(problem, shape, values), origin);
  const isAssumed = box.kind === 'assumed';
  const warnings = [
    ...[...file.warnings, ...layout.warnings, overruledBox(file, exhibit, ends)],
    // The others are raised again, and kept, when the import is planned.
    ...[notes.order, notes.walls, notes.origin, !isAssumed && notes.box, doubts.order, doubts.origin, doubts.ends],
  ];
  return {
    field: { ...field, ...(isAssumed && { lengths: [] }), ...(names.length > 1 && { names }) },
    lengthsSlack: box.slack,
    settled: { endpoint: false, ghostLayers: [0], ...(options.axes && { axes: options.axes }) },
    account: {
      ...{ source: file.source, box: box.origin, ends: describeEnds(exhibit, { ends, likely, doubts }) },
      walls: notes.walls ? 'from the values' : exhibit.origins.walls,
      ...(dependsOnPosition(problem) && {
        origin: `${origin.at.map((place) => about(place, 10)).join(', ')}, ${origin.source}`,
      }),
    },
    warnings: warnings.filter((each) => typeof each === 'string'),
  };
}
