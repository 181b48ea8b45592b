import { defineConfig } from 'vite';

export default defineConfig({
  build: {
    outDir: '../dist/dashboard',
    emptyOutDir: true,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    // "use client" in a library means nothing to a page that is all client.
    rolldownOptions: { onLog: (level, log, report) => log.code === 'MODULE_LEVEL_DIRECTIVE' || report(level, log) },
    chunkSizeWarningLimit: 800,
    // The notices that the bundled libraries and font ask to be passed on.
    license: { fileName: 'licenses.md' },
  },
});
