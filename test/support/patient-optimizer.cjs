// Node 20 optimizes so early and inlines so much that the short processes and threads of a test would spend a third of
// their time compiling. Inlined array methods also make it compile the same function many times over.
const FLAGS = '--interrupt-budget=400000 --max-inlined-bytecode-size-cumulative=150 --no-turbo-inline-array-builtins';

if (process.versions.node.startsWith('20.') && require('node:worker_threads').isMainThread)
  require('node:v8').setFlagsFromString(FLAGS);
