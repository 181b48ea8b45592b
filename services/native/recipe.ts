// What the compiler is told. It is called directly: node-gyp would also need make, Python and Node's headers, and
// fails on a path with a space.

/** One object file. */
export interface Unit {
  source: string;
  flags: string[];
}

interface Recipe {
  compileFlags: string[];
  /** In link order. Of an inline function's copies the linker keeps the first, which must run on any processor. */
  units: Unit[];
  linkFlags: string[];
}

const AVX_UNITS: Unit[] = [
  { source: 'kernels.cc', flags: ['-DKERNEL_TABLE=avx2Kernels', '-mavx2', '-mfma', '-mtune=haswell'] },
  { source: 'kernels.cc', flags: ['-DKERNEL_TABLE=avx512Kernels', '-mavx512f', '-mavx512dq', '-mfma'] },
];

const hasAvx = process.arch === 'x64';

export const RECIPE: Recipe = {
  compileFlags: [
    '-std=gnu++17',
    '-O3',
    '-fPIC',
    '-pthread',
    '-fno-rtti',
    '-fno-math-errno',
    '-fno-omit-frame-pointer',
    '-ffp-contract=fast',
    '-fvisibility=hidden',
    '-Wno-psabi',
    '-DNAPI_VERSION=8',
  ],
  units: [
    { source: 'addon.cc', flags: hasAvx ? ['-DWITH_AVX'] : [] },
    { source: 'workspace.cc', flags: [] },
    { source: 'kernels.cc', flags: ['-DKERNEL_TABLE=genericKernels'] },
    ...(hasAvx ? AVX_UNITS : []),
  ],
  linkFlags: process.platform === 'darwin' ? ['-bundle', '-undefined', 'dynamic_lookup'] : ['-shared', '-pthread'],
};
