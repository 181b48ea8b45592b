// A simulated disk under one folder. It records what each fsync made lasting, and can say what a power cut might leave.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';

const SECTOR = 512;
const EMPTY = Buffer.alloc(0);

/** Inode numbers are used again, so a file is known by its birth too. */
const identityOf = (stats) => `${stats.ino}-${stats.birthtimeNs}`;

function entriesOf(directory) {
  return new Map(
    fs.readdirSync(directory).map((name) => {
      const stats = fs.statSync(join(directory, name), { bigint: true });
      return [name, { id: identityOf(stats), isDirectory: stats.isDirectory() }];
    }),
  );
}

/** Each sector that was not synced is old or new, and so is the length. Beyond the old end, old is zeros. */
function torn(synced, present, isKept) {
  if (synced.equals(present)) return synced;
  const bytes = Buffer.alloc(isKept() ? present.length : synced.length);
  synced.copy(bytes);
  for (let at = 0; at < Math.min(bytes.length, present.length); at += SECTOR) {
    if (isKept()) present.copy(bytes, at, at, at + SECTOR);
  }
  return bytes;
}

export class SimulatedDisk {
  /** Bytes of files and entries of directories, as of their last sync. */
  synced = new Map();
  /** Called before each sync takes effect, which is when the most is at stake. */
  beforeSync = (_path) => {};
  real = { fsync: fs.fsync, fsyncSync: fs.fsyncSync };

  constructor(folder) {
    this.folder = fs.realpathSync(folder);
    fs.fsyncSync = (descriptor) => this.sync(descriptor);
    fs.fsync = (descriptor, done) => setImmediate(() => done(this.sync(descriptor)));
    syncBuiltinESMExports();
  }

  remove() {
    Object.assign(fs, this.real);
    syncBuiltinESMExports();
  }

  sync(descriptor) {
    const link = `/proc/self/fd/${descriptor}`;
    const path = fs.readlinkSync(link);
    if (!path.startsWith(this.folder)) return;
    this.beforeSync(path);
    const stats = fs.fstatSync(descriptor, { bigint: true });
    this.synced.set(identityOf(stats), stats.isDirectory() ? entriesOf(link) : fs.readFileSync(link));
  }

  /** Writes into `target` what is left if the power goes now. `isKept` decides for each unsynced sector and name. */
  cutInto(target, isKept) {
    const paths = new Map();
    for (const name of ['', ...fs.readdirSync(this.folder, { recursive: true })]) {
      const path = join(this.folder, name);
      paths.set(identityOf(fs.statSync(path, { bigint: true })), path);
    }
    const leave = ({ id, isDirectory }, to) => {
      const [synced, path] = [this.synced.get(id), paths.get(id)];
      if (!isDirectory) {
        fs.writeFileSync(to, torn(synced ?? EMPTY, path ? fs.readFileSync(path) : (synced ?? EMPTY), isKept));
        return;
      }
      fs.mkdirSync(to, { recursive: true });
      const [before, now] = [synced ?? new Map(), path ? entriesOf(path) : new Map()];
      for (const name of new Set([...before.keys(), ...now.keys()])) {
        const entry = (isKept() ? now : before).get(name);
        if (entry) leave(entry, join(to, name));
      }
    };
    leave({ id: paths.keys().next().value, isDirectory: true }, target);
  }
}
