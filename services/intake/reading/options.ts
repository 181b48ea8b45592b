/** What the user says of a file, where the file does not say it itself. */
export interface ReadOptions {
  /** The column, array or dataset. For a formula's fields, such as "a=phiA,b=phiB". */
  array?: string;
  /** Counted from 0; a negative one counts from the end. */
  frame?: number;
  /** What each axis of the array is, such as ['t', 'y', 'x']. */
  axes?: string[];
  /** For bare values, last axis fastest. */
  shape?: number[];
  lengths?: number[];
  /** Whether the last sample of each axis repeats the first, or between walls, the first and the last lie on them. One for all axes, or one for each. */
  endpoint?: boolean | boolean[];
  /** Layers of ghost cells at each end: one count for all axes, or one for each. */
  ghostLayers?: number[];
  /** For a formula that depends on the position: where the first sample lies. One for all axes, or one for each. */
  origin?: number[];
  /** As in a campaign file. */
  boundary?: string | string[];
  /** What stated each, as accounts and warnings name it. By default that is its own flag. */
  givenBy?: { lengths: string; boundary: string };
  /** Go on where the file leaves a doubt, such as whether an end repeats. */
  asIs?: boolean;
}
