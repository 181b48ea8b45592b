// The flags of walls and shapes. Those of the faces gather into the section `walls`, as a campaign file has it.
import { InvalidArgumentError, Option } from 'commander';
import { SHAPES } from '../../model/choices.ts';
import { parseNumbers } from '../arguments.ts';
import { option } from './define.ts';

export const WALLS_HEADING = 'Walls and shapes (docs/walls.md):';

type Wall = { energy?: string; contactAngle?: string; value?: Record<string, string> };

function faceFlag(
  flags: string,
  description: string,
  example: string,
  read: (text: string, name: string) => Wall,
): Option {
  const flag = new Option(flags, `${description}, as in ${example}; may be repeated`);
  const pattern = flags.includes(':') ? /^([^=:]+):([^=]+)=(.+)$/s : /^([^=:]+)()=(.+)$/s;
  flag.attributeName = (): string => 'walls';
  return flag.argParser((text: string, earlier: Record<string, Wall> = {}) => {
    const [, face, name, given] = pattern.exec(text)?.map((part) => part.trim()) ?? [];
    if (!face) throw new InvalidArgumentError(`Give a face and what it does, as in ${example}.`);
    const [before, wall] = [Object.hasOwn(earlier, face) ? earlier[face] : {}, read(given, name)];
    if (name ? Object.hasOwn(before.value ?? {}, name) : Object.keys(wall)[0] in before)
      throw new InvalidArgumentError(`That is a second condition on the face ${face}. Keep one.`);
    return { ...earlier, [face]: { ...before, ...wall, ...(name && { value: { ...before.value, ...wall.value } }) } };
  });
}

/** One flag has both meanings, and may be given once for each. */
export interface ShapeFlag {
  name?: string;
  sides?: number[];
}

export function parseShape(text: string, earlier: ShapeFlag = {}): ShapeFlag {
  if (/\d/.test(text)) return { ...earlier, sides: parseNumbers(text) };
  const name = text.trim().toLowerCase();
  if (SHAPES.some((shape) => shape === name)) return { ...earlier, name };
  throw new InvalidArgumentError(
    `Give ${SHAPES.join(', ')}, or the sides of a file's list of values. Any other shape goes in --inside.`,
  );
}

export function wallFlags(): Option[] {
  const shape = new Option(
    '--shape <name>',
    `${SHAPES.join(', ')}; or as in 64,32, the sides of a file that is a bare list of values, last axis fastest`,
  ).argParser(parseShape);
  return [
    faceFlag('--contact-angle <face=degrees>', 'measured inside the high phase', 'y-=60', (contactAngle) => ({
      contactAngle,
    })),
    faceFlag('--wall <face=formula>', 'an energy for each unit of area', '"y=-0.01*u"', (energy) => ({ energy })),
    faceFlag('--wall-value <face:field=formula>', 'holds a field', 'x-:u=1', (text, name) => ({
      value: { [name]: text },
    })),
    shape,
    option('--radius <length>', 'of that shape, whose face is called rim'),
    option('--inside <formula>', 'keep only the part of the box where this is positive'),
  ].map((each) => each.helpGroup(WALLS_HEADING));
}
