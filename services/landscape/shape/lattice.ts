import { determinant, Matrix } from 'ml-matrix';

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

function subtractMultiple(row: readonly number[], times: number, other: readonly number[]): number[] {
  return row.map((entry, column) => entry - times * other[column] + 0);
}

/** The one basis in Hermite normal form of the lattice that integer vectors span. */
export function latticeBasis(generators: readonly (readonly number[])[]): number[][] {
  let rest = generators.map((generator) => [...generator]);
  let basis: number[][] = [];
  for (let column = 0; column < (generators[0]?.length ?? 0); column++) {
    let pivot = generators[0].map(() => 0);
    rest = rest.map((row) => {
      let other = row;
      while (other[column] !== 0) {
        [pivot, other] = [other, subtractMultiple(pivot, Math.trunc(pivot[column] / other[column]), other)];
      }
      return other;
    });
    if (pivot[column] === 0) continue;
    pivot = leadingPositive(pivot);
    basis = [...basis.map((row) => subtractMultiple(row, Math.floor(row[column] / pivot[column]), pivot)), pivot];
  }
  return basis;
}

function leadingPositive(vector: readonly number[]): number[] {
  const sign = Math.sign(vector.find((entry) => entry !== 0) ?? 1);
  return vector.map((entry) => sign * entry + 0);
}

/** The shortest integer vector normal to dim − 1 independent ones. */
export function normalTo(basis: readonly number[][], dim: number): number[] {
  if (dim === 1) return [1];
  const cofactors = Array.from({ length: dim }, (_, axis) => {
    const minor = new Matrix(basis.map((row) => row.filter((_, column) => column !== axis)));
    return (-1) ** axis * Math.round(determinant(minor));
  });
  const divisor = cofactors.reduce(greatestCommonDivisor);
  return leadingPositive(cofactors.map((cofactor) => cofactor / divisor));
}
