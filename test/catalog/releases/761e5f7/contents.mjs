// What make.mjs had this commit write: the first release's finished campaigns, in a later format.
export { COMPLETED, FOLLOW_UPS } from '../c891948/contents.mjs';

export const INTERRUPTED = [];
