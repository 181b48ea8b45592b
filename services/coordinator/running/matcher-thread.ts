export { compareWithKnown as default } from '../../landscape/identity/compare-with-known.ts';
