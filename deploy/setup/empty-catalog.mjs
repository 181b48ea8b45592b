import { makeTemplate } from '../../dist/db/make-template.js';

await makeTemplate();
