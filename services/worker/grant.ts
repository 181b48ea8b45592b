// What a container, a scheduler or ulimit allows this process. Node itself reads only the innermost cgroup.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** Infinite where nothing sets a limit. */
export interface Grant {
  bytes: number;
  cores: number;
}

/** A file's text, or none if it cannot be read. */
type Read = (path: string) => string;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** No limit is written as "max", "unlimited", −1, 0 or nothing. */
function tightest(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** The folders of this process's cgroup and of all above it, in version 2 and in version 1's tree for `controller`. */
function cgroupFolders(controller: string, read: Read): string[] {
  const memberships = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const mounts = [...read('/proc/self/mountinfo').matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm)];
  const unescaped = (path: string): string =>
    path.replaceAll(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
  return mounts.flatMap(([, root, mountPoint, type, options]) => {
    if (type === 'cgroup' && !options.split(',').includes(controller)) return [];
    const own = memberships.find(([, names]) => names.split(',').includes(type === 'cgroup' ? controller : ''));
    // A container's mount may begin partway down the tree.
    const steps = own && posix.relative(unescaped(root), own[2]).split('/').filter(Boolean);
    if (!steps || steps[0] === '..') return [];
    return Array.from({ length: steps.length + 1 }, (_, depth) =>
      posix.join(unescaped(mountPoint), ...steps.slice(0, depth)),
    );
  });
}

function cgroupGrant(read: Read): Grant {
  const bytes = cgroupFolders('memory', read).flatMap((folder) => [
    ...['max', 'high', 'limit_in_bytes'].map((name) => Number(read(`${folder}/memory.${name}`))),
    // Version 1 also reports the limits of groups that a container cannot see.
    Number(/^hierarchical_memory_limit (\d+)/m.exec(read(`${folder}/memory.stat`))?.[1]),
  ]);
  const cores = cgroupFolders('cpu', read).flatMap((folder) => {
    const [quota, period] = read(`${folder}/cpu.max`).split(' ').map(Number);
    return [quota / period, Number(read(`${folder}/cpu.cfs_quota_us`)) / Number(read(`${folder}/cpu.cfs_period_us`))];
  });
  return { bytes: tightest(bytes), cores: tightest(cores) };
}

/** Some sites enforce these by watching the job, with no cgroup. */
function slurmGrant(environment: NodeJS.ProcessEnv): Grant {
  const slurm = (name: string): number => Number(environment[`SLURM_${name}`]);
  const mebibytes = tightest([
    slurm('MEM_PER_NODE'),
    slurm('MEM_PER_CPU') * slurm('CPUS_ON_NODE') || slurm('MEM_PER_CPU') * slurm('CPUS_PER_TASK'),
    slurm('MEM_PER_GPU') * slurm('GPUS_ON_NODE'),
  ]);
  return { bytes: mebibytes * 2 ** 20, cores: tightest([slurm('CPUS_PER_TASK'), slurm('CPUS_ON_NODE')]) };
}

/** Only a ceiling, since these count memory that is reserved and never used. */
function ulimitBytes(read: Read): number {
  const limits = read('/proc/self/limits').matchAll(/^Max (?:address space|data size) +(\S+)/gm);
  return tightest([...limits].map(([, soft]) => Number(soft)));
}

export function readGrant(environment: NodeJS.ProcessEnv = process.env, read: Read = readOrEmpty): Grant {
  const [cgroup, slurm] = [cgroupGrant(read), slurmGrant(environment)];
  return { bytes: Math.min(cgroup.bytes, slurm.bytes, ulimitBytes(read)), cores: Math.min(cgroup.cores, slurm.cores) };
}
