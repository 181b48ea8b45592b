import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkRunFits } from '../../services/input/limits.ts';
import { planCampaign } from '../../services/input/plan-campaign.ts';
import { memoryBytes, parseMemory } from '../../services/worker/capacity.ts';
import { readGrant } from '../../services/worker/grant.ts';

afterEach(() => vi.unstubAllEnvs());

const [MIB, GIB, NONE] = [2 ** 20, 2 ** 30, Number.POSITIVE_INFINITY];
const grantOf = (files, environment = {}) => readGrant(environment, (path) => files[path] ?? '');

describe('the grant', () => {
  it('is the tightest limit above a Slurm task on cgroup v2', () => {
    const files = {
      '/proc/self/cgroup': '0::/slurm/job_7/step_0/task_0\n',
      '/proc/self/mountinfo': '35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n',
      '/sys/fs/cgroup/slurm/memory.max': `${64 * GIB}\n`,
      '/sys/fs/cgroup/slurm/job_7/memory.max': `${8 * GIB}\n`,
      '/sys/fs/cgroup/slurm/job_7/cpu.max': '250000 100000\n',
      '/sys/fs/cgroup/slurm/job_7/step_0/task_0/memory.max': 'max\n',
      '/sys/fs/cgroup/slurm/job_7/step_0/task_0/cpu.max': 'max 100000\n',
      '/sys/fs/cgroup/slurm/job_8/memory.max': `${GIB}\n`,
    };
    expect(grantOf(files)).toEqual({ bytes: 8 * GIB, cores: 2.5 });
    expect(grantOf({ ...files, '/sys/fs/cgroup/slurm/memory.high': `${4 * GIB}\n` }).bytes).toBe(4 * GIB);
  });

  it("follows cgroup v1 where a container's mounts begin partway down", () => {
    const files = {
      '/proc/self/cgroup': '5:cpuset:/\n4:memory:/docker/a/inner\n2:cpu,cpuacct:/docker/a\n',
      '/proc/self/mountinfo':
        '1 0 0:1 /docker/a /my\\040groups/memory ro - cgroup cgroup rw,memory\n' +
        '2 0 0:2 /docker/a /my\\040groups/cpu ro - cgroup cgroup rw,cpu,cpuacct\n' +
        '3 0 0:1 /docker/b /other ro - cgroup cgroup rw,memory\n',
      '/my groups/memory/inner/memory.limit_in_bytes': '9223372036854771712\n',
      '/my groups/memory/memory.limit_in_bytes': `${2 * GIB}\n`,
      '/my groups/cpu/cpu.cfs_quota_us': '50000\n',
      '/my groups/cpu/cpu.cfs_period_us': '100000\n',
      '/other/memory.limit_in_bytes': `${MIB}\n`,
    };
    expect(grantOf(files)).toEqual({ bytes: 2 * GIB, cores: 0.5 });
    const hiddenLimit = { '/my groups/memory/memory.stat': `cache 5\nhierarchical_memory_limit ${GIB}\n` };
    const noQuota = { '/my groups/cpu/cpu.cfs_quota_us': '-1\n' };
    expect(grantOf({ ...files, ...hiddenLimit, ...noQuota })).toEqual({ bytes: GIB, cores: NONE });
  });

  it.each([
    [{}, NONE, NONE],
    [{ SLURM_MEM_PER_NODE: '0' }, NONE, NONE],
    [{ SLURM_MEM_PER_NODE: '4096', SLURM_CPUS_ON_NODE: '6' }, 4 * GIB, 6],
    [{ SLURM_MEM_PER_CPU: '2048', SLURM_CPUS_ON_NODE: '4', SLURM_CPUS_PER_TASK: '3' }, 8 * GIB, 3],
    [{ SLURM_MEM_PER_GPU: '1024', SLURM_GPUS_ON_NODE: '2' }, 2 * GIB, NONE],
  ])('follows the variables %j', (environment, bytes, cores) => {
    expect(grantOf({}, environment)).toEqual({ bytes, cores });
  });

  it('is no more than ulimit allows', () => {
    const limits = `Max data size   unlimited   unlimited   bytes\nMax address space   ${GIB}   unlimited   bytes\n`;
    expect(grantOf({ '/proc/self/limits': limits }).bytes).toBe(GIB);
  });
});

it('reads sizes, and RITZSCAPE_MEMORY overrules the machine', () => {
  const sizes = ['512M', '0.5g', '512MiB', '512 MB', '512Mi', '536870912'];
  expect(sizes.map((size) => parseMemory(size))).toEqual(sizes.map(() => 512 * MIB));
  vi.stubEnv('RITZSCAPE_MEMORY', '9T');
  expect(memoryBytes()).toBe(9 * 1024 * GIB);
});

it.each(['8', '0G', '-1G', 'G', '8X', 'lots'])('refuses the size %s', (size) => {
  vi.stubEnv('RITZSCAPE_MEMORY', size);
  expect(memoryBytes).toThrow(/^RITZSCAPE_MEMORY: .* like 512M or 8G/);
});

it.each([
  ['a wide and deep network', { network: { width: 1024, blocks: 32 } }],
  ['many L-BFGS steps on a wide one', { network: { width: 512, blocks: 4 }, training: { lbfgsSteps: 200 } }],
  ['millions of points', { dim: 4, epsilon: 0.1, training: { points: 4_000_000 } }],
])('counts the memory for training %s, and not where nothing trains', (_, input) => {
  const fits = (change) => {
    const { problem, settings } = planCampaign({ dim: 1, epsilon: 0.04, ...input, ...change });
    return () => checkRunFits(problem, settings, parseMemory('512M'));
  };
  expect(fits()).toThrow(/of memory to train.*Lower network.width/);
  expect(fits({ method: 'grid' })).not.toThrow();
  expect(fits({ network: { width: 32 }, training: { points: 256 } })).not.toThrow();
});
