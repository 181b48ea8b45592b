// Node spends far longer finding and reading a thousand small modules than running them. So each compiled file that
// begins a process or a thread is replaced by a bundle of what it imports. The other files stay, for the library.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'vite';
import { root } from './stale.mjs';

const ENTRY = /^(cli.main|worker.gpu.child|worker.thread-entry|.*-thread)\.js$/;

/** Packages that read files of their own, or share state with one that does, must stay where npm put them. */
const LEFT_OUT = [
  '@electric-sql/pglite',
  '@grpc/grpc-js',
  '@grpc/reflection',
  '@spglib/moyo-wasm',
  '@tensorflow/tfjs-backend-wasm',
  '@tensorflow/tfjs-backend-webgpu',
  '@tensorflow/tfjs-core',
  'grpc-health-check',
  'h5wasm',
  'piscina',
  'webgpu',
];

const outDir = join(root, 'dist/services');

// One at a time, since chunks shared between entries would be many and small again.
for (const entry of readdirSync(outDir, { recursive: true }).filter((name) => ENTRY.test(name))) {
  const folder = `bundled/${basename(entry, '.js')}`;
  await build({
    root,
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: LEFT_OUT },
    build: {
      ...{ outDir, ssr: join(outDir, entry), emptyOutDir: false, target: 'node20' },
      license: { fileName: `${folder}/licenses.md` },
      rolldownOptions: {
        // A chunk that imported from the command's own file would wait for the command to end.
        preserveEntrySignatures: 'strict',
        output: { entryFileNames: entry, chunkFileNames: `${folder}/[name].js` },
      },
    },
  });
}
