// Angles and lattice vectors, which may make the cell oblique.
import { isRightAngle, obliqueAngleAmong, obliqueCell } from '../../../formats/oblique.ts';
import type { ReadOptions } from '../options.ts';
import type { PerAxis, Setting, Settings } from './settings.ts';
import { quoteOf, type Warn } from './statement.ts';

const ANGLES =
  '(?:(?:unit)?cell|lattice|box|domain)(?:angles?|gamma|alpha|beta)(?:deg|degrees|rad)?|angles(?:deg|rad)?';
const MATRICES =
  '(?:(?:unit|super)?cell|lattice|box|basis|primitive)(?:vectors?|vecs?|matrix|basis)?|[ar]vecs?|hmatrix|rprimd?';
const PARAMETERS = '(?:unit)?cell(?:pars?|params?|parameters)?|lattice(?:params?|parameters|constants)?|box|dimensions';
const TILTS =
  '(?:box|cell|lattice)(?:tilt|shear|skew)(?:factors?)?(?:xy|xz|yz)?|tilt(?:factors?|xy|xz|yz)|(?:xy|xz|yz)tilt';

interface Lattice {
  vectors: number[][];
  /** For a matrix, which may hold them either way. */
  columns?: number[][];
  quote: string;
}

/** No cell has an angle of under 2π degrees. */
const inDegrees = (angle: number): number => (Math.abs(angle) <= 2 * Math.PI ? (angle * 180) / Math.PI : angle);
const isCellAngle = (angle: number): boolean => inDegrees(angle) >= 20 && inDegrees(angle) <= 160;
const isHexagonal = (angle: number): boolean => Math.abs(Math.abs(inDegrees(angle) - 90) - 30) < 0.03;
const obliqueAmong = (angles: number[]): number | undefined =>
  angles.map(inDegrees).find((angle) => angle !== 0 && !isRightAngle(angle));

function latticesIn(settings: Settings, dim: number): Lattice[] {
  const matrices = settings.numeric(MATRICES).flatMap(({ key, numbers, quote }) => {
    const size = Math.sqrt(numbers.length);
    if ((size !== 2 && size !== 3) || size < dim) return [];
    // A box of [[0, 2], [0, 1]] or [[0, 0], [2, 1]] is bounds.
    if (key === 'box' && size === 2 && (numbers[0] <= 0 || numbers[1] > numbers[0])) return [];
    const indexes = [...Array(size).keys()];
    const vectors = indexes.slice(0, dim).map((row) => indexes.map((column) => numbers[row * size + column]));
    const columns = indexes.slice(0, dim).map((column) => indexes.map((row) => numbers[row * size + column]));
    return [{ vectors, columns, quote }];
  });
  const apart = ['a1 a2 a3', 'avec bvec cvec', 'veca vecb vecc'].flatMap((names) => {
    const found = names.split(' ', dim).flatMap((name) => settings.numeric(name));
    const isLattice =
      found.length === dim && found.every(({ numbers }) => numbers.length >= dim && numbers.length <= 3);
    return isLattice ? [{ vectors: found.map(({ numbers }) => numbers), quote: quoteOf(found) }] : [];
  });
  return dim < 2 ? [] : [...matrices, ...apart];
}

/** Rows or columns, whichever meet squarely. */
function squareVectorsOf({ vectors, columns }: Lattice): number[][] | undefined {
  const isAligned = (each: number[][]): boolean => each.every((vector) => Math.hypot(...vector) > 0);
  return [vectors, columns].find((each) => each && isAligned(each) && obliqueAngleAmong(each) === undefined);
}

/** a, b, c, α, β, γ, or in the plane a, b, γ, with the angles in degrees. */
function parametersIn(settings: Settings, dim: number): (Setting & { sides: number[]; angles: number[] })[] {
  return settings.numeric(PARAMETERS).flatMap((setting) => {
    const { key, numbers } = setting;
    const isPlane = numbers.length === 3 && dim === 2 && /par|const/.test(key);
    const [sides, angles] = [numbers.slice(0, isPlane ? 2 : 3), numbers.slice(isPlane ? 2 : 3)];
    const fits = (isPlane || numbers.length === 6) && angles.every((angle) => angle >= 20 && angle <= 160);
    return fits && sides.every((side) => side > 0) ? [{ ...setting, sides, angles }] : [];
  });
}

/** The sides of the rectangular cells that it gives by vectors or parameters. */
export function latticeIn(settings: Settings, dim: number): PerAxis[] {
  const byVectors = latticesIn(settings, dim).flatMap((lattice) => {
    const vectors = squareVectorsOf(lattice);
    return vectors ? [{ numbers: vectors.map((vector) => Math.hypot(...vector)), quote: lattice.quote }] : [];
  });
  return [...byVectors, ...parametersIn(settings, dim).map(({ sides, quote }) => ({ numbers: sides, quote }))];
}

/** These names are as often a parameter's, a contact angle's or a pattern's tilt. */
function checkDoubtfulAngles(settings: Settings, options: ReadOptions, warn: Warn): void {
  const scalars = (names: string): Setting[] =>
    settings.numeric(names).filter(({ numbers }) => numbers.length === 1 && isCellAngle(numbers[0]));
  const { gamma } = options as { gamma?: unknown };
  const greek = scalars('alpha|beta|gamma');
  const angles = greek.map(({ numbers }) => numbers[0]);
  const isCell =
    greek.length === 3 && (angles.some((each) => isRightAngle(inDegrees(each))) || angles.every((each) => each >= 20));
  const hasSides = settings.numeric('a|b').length === 2;
  const lone = scalars('(?:gamma|angle|theta)(?:deg|degrees|rad)?').filter(
    ({ key, numbers: [angle] }) =>
      !(key === 'gamma' && Number(gamma) === angle) &&
      (isHexagonal(angle) || (angle >= 20 && (hasSides || key.startsWith('angle') || key.includes('deg')))),
  );
  for (const found of isCell ? [greek] : lone.map((each) => [each])) {
    const angle = obliqueAmong(found.map(({ numbers }) => numbers[0]));
    if (angle === undefined) continue;
    const isLikely = isCell || hasSides || (found[0].key !== 'theta' && Math.abs(angle - 90) <= 45);
    if (isLikely && !options.asIs)
      throw obliqueCell(`It states ${quoteOf(found)}`, angle, ' If that is not an angle of the cell, give --as-is.');
    warn(
      `The file states ${quoteOf(found)}, which is taken not to be an angle of its cell. Boxes here are rectangular.`,
    );
  }
}

export function checkCell(settings: Settings, dim: number, options: ReadOptions, warn: Warn): void {
  if (dim < 2) return;
  const listed = [
    ...settings
      .numeric(ANGLES)
      // Grains have angles too.
      .filter(({ key, numbers }) => !key.startsWith('angles') || (numbers.length <= 3 && numbers.every(isCellAngle)))
      .map(({ numbers, quote }) => ({ angles: numbers, quote })),
    ...parametersIn(settings, dim),
  ];
  const oblique: { quote: string; angle?: number }[] = [
    ...[
      ...listed.map(({ angles, quote }) => ({ quote, angle: obliqueAmong(angles) })),
      ...latticesIn(settings, dim)
        .filter((lattice) => !squareVectorsOf(lattice))
        .map(({ vectors, quote }) => ({ quote, angle: obliqueAngleAmong(vectors) })),
    ].filter(({ angle }) => angle !== undefined),
    ...settings.numeric(TILTS).filter(({ numbers }) => numbers.some((tilt) => tilt !== 0)),
    ...settings
      .all('crystalsystem')
      .filter(({ values }) => /^(hexag|trig|rhombo|obliq|monocl|tricl)/i.test(`${values}`)),
  ];
  if (oblique.length === 0) checkDoubtfulAngles(settings, options, warn);
  else if (options.asIs) warn(`The file states ${quoteOf(oblique)}, but its cell is taken to be rectangular.`);
  else throw obliqueCell(`It states ${oblique[0].quote}`, oblique[0].angle);
}
