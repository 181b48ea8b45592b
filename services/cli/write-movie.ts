import { basename, dirname, extname, join } from 'node:path';
import { Analyst } from '../coordinator/answering/analyst.ts';
import { movieFiles, type Step } from '../coordinator/answering/movie.ts';
import { plural } from '../model/describe.ts';
import type { Catalog } from '../wire/service.ts';
import { checkWritable, writeUserFile } from './files.ts';

export interface WrittenMovie {
  file: string;
  /** The .vti files beside it. */
  frames: string[];
}

/** The .pvd comes last, so that it never lists a frame that is missing. */
export async function writeMovie(catalog: Catalog, steps: readonly Step[], file: string): Promise<WrittenMovie> {
  checkWritable(file);
  const analyst = new Analyst();
  const frames: string[] = [];
  try {
    for await (const { name, bytes } of await movieFiles(catalog, analyst, steps, basename(file, extname(file)))) {
      const isFrame = name.endsWith('.vti');
      const path = isFrame ? join(dirname(file), name) : file;
      await writeUserFile(path, [bytes]);
      if (isFrame) frames.push(path);
    }
  } finally {
    await analyst.close();
  }
  return { file, frames };
}

export function movieText({ file, frames }: WrittenMovie): string {
  return `Wrote ${file}, and ${plural(frames.length, 'frame')} beside it. Open it in ParaView.`;
}
