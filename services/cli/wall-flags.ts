// From the flags of walls and shapes to a campaign's keys.
import { isSection, overlay, type Section } from '../input/sections.ts';
import { facesNamed } from '../model/walls.ts';
import type { ShapeFlag } from './usage/walls.ts';

/** `--shape` names the problem's shape, or gives the sides of a file. This parts the two. */
export function partShape<Flags extends object>(given: Flags): { flags: Flags; shape?: string } {
  const { shape: { name, sides } = {}, ...rest } = given as { shape?: ShapeFlag };
  return { flags: { ...rest, ...(sides && { shape: sides }) } as Flags, shape: name };
}

/** As `overlay`, but a flag's condition takes the place of the file's on that face. */
export function overlayFlags(file: Section, flags: Section): Section {
  const [stated, given] = [file.walls, flags.walls];
  if (!isSection(stated) || !isSection(given)) return overlay(file, flags);
  const byFace = (walls: Section): [string, unknown][] =>
    Object.entries(walls).flatMap(([key, wall]) => facesNamed(key).map((face): [string, unknown] => [face, wall]));
  const kept = Object.entries(stated).flatMap(([key, wall]): [string, unknown][] => {
    const taken = byFace(given).filter(([face]) => facesNamed(key).includes(face));
    if (taken.length === 0) return [[key, wall]];
    if (isSection(wall) && wall.value && isSection(given[key]) && given[key].value) return [[key, wall]];
    return byFace({ [key]: wall }).filter(([face]) => !taken.some(([other]) => other === face));
  });
  return overlay({ ...file, walls: Object.fromEntries(kept) }, flags);
}
