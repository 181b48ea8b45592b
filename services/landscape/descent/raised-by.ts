/** An energy raised by a share of its size. A formula's reduced energy can be negative. */
export function raisedBy(energy: number, share: number): number {
  return energy * (1 + Math.sign(energy) * share);
}
