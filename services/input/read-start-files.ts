import { z } from 'zod';
import { listOfLetters, namedFrame } from './axes-and-frames.ts';
import { isSection, overlay } from './sections.ts';
import { listOfNumbers } from './shorthands.ts';
import { type StartFile, startFilesSchema } from './start-files.ts';
import { validate } from './validate.ts';

function expanded(entry: Record<string, unknown>): Record<string, unknown> {
  const numbers = (value: unknown): unknown => (value === undefined ? value : [listOfNumbers(value)].flat());
  const named = (value: unknown): unknown => (typeof value === 'string' ? listOfLetters(value) : value);
  const { frame, axes, endpointAlong, shape, ghostLayers, phases, origin } = entry;
  return overlay(entry, {
    ...{ frame: namedFrame(frame), axes: named(axes), endpointAlong: named(endpointAlong) },
    ...{ shape: numbers(shape), ghostLayers: numbers(ghostLayers), phases: numbers(phases), origin: numbers(origin) },
  });
}

/** From one entry or a list, each a path or a section. The `flags` apply to every one, and overrule it. */
export function startFilesOf(given: unknown, flags: Record<string, unknown>): StartFile[] {
  const start = [given ?? []].flat().map((each) => expanded(overlay(isSection(each) ? each : { file: each }, flags)));
  return validate(z.object({ start: startFilesSchema }), { start }, 'The campaign').start;
}
