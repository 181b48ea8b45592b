# Every key of a campaign file. Those in the three sections at the end are at their defaults.
name: a long box
functional: ginzburg-landau
dim: 2
epsilon: 0.02
mass: 0.3
lengths: [2, 1]
boundary: [no-flux, periodic]
cell: fixed
runs: 32
untilUnseen: 0.05
minRuns: 20
starts: mixed
deepen: false
deepenRuns: 12
start: [] # such as [droplet.npy, { file: run.h5, array: c, frame: last }]
connect: false
seed: 1
method: ritz
engine: auto
threads: 2

features:
  - { kind: cartesian, maxFrequency: 2, amplitude: 3, weight: 4 }
  - { kind: separable, maxFrequency: 3, axes: 1 }
  - { kind: random, count: 16, scale: 1, integer: true }
  - { kind: hybrid, maxFrequency: 1, count: 8, scale: 1 }
  - { kind: shell, count: 8, spread: 0.3 }
  - { kind: none }

network:
  width: 32
  blocks: 2
  gain: 0.3333333333333333

training:
  sampling: sobol
  points: 256
  outerSteps: 5
  innerSteps: 40
  learningRate: 0.003
  decayShare: 0.25
  multiplier: 0
  multiplierDelay: 0
  penalty: 4
  penaltyGrowth: 1.2
  maxPenalty: 8
  boundaryWeight: 10
  boundaryPoints: 64
  lbfgsSteps: 4
  lbfgsPoints: 1024
  lbfgsPenalty: 8

refine:
  grid: [192, 96]
  tolerance: 0.0000025
  maxPoints: 8388608
  maxSteps: 2000
  maxDescents: 8
