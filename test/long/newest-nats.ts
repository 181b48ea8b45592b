import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { cleanUp, findProgram, scratchFolder } from '../support/processes.ts';

const SOURCE =
  'deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] http://deb.debian.org/debian unstable main';

/** Unpacks the server of Debian's unstable suite into a scratch folder. The system's own packages and lists stay as they are. */
function fromDebianUnstable() {
  if (!findProgram('apt-get')) throw new Error('Set NEWEST_NATS to the path of a nats-server of 2.12 or later.');
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'lists/partial'), { recursive: true });
  writeFileSync(join(cwd, 'sources.list'), SOURCE);
  const settings = [
    `Etc::SourceList=${cwd}/sources.list`,
    'Etc::SourceParts=-',
    `State::Lists=${cwd}/lists`,
    `Cache=${cwd}`,
  ];
  for (const words of [['update'], ['download', 'nats-server']])
    execFileSync('apt-get', ['-qq', ...settings.flatMap((each) => ['-o', `Dir::${each}`]), ...words], {
      cwd,
      stdio: 'pipe',
    });
  execFileSync('dpkg-deb', ['-x', readdirSync(cwd).find((name) => name.endsWith('.deb')), '.'], { cwd });
  return join(cwd, 'usr/sbin/nats-server');
}

/** Puts a current server first on the path of this run's tests. */
export function setup() {
  const program = process.env.NEWEST_NATS ?? fromDebianUnstable();
  const version = execFileSync(program, ['--version'], { encoding: 'utf8' }).trim();
  const [major, minor] = /v(\d+)\.(\d+)/.exec(version).slice(1).map(Number);
  if (major === 2 && minor < 12) throw new Error(`${program} is ${version}. Set NEWEST_NATS to one of 2.12 or later.`);
  console.error(`Testing against ${version}`);
  process.env.PATH = dirname(program) + delimiter + process.env.PATH;
  return cleanUp;
}
