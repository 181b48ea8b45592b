import type { Database } from '../../../db/database.ts';
import { keepPicture, type Picture, readPictureSubject } from '../../../db/operations/keep-pictures.ts';
import { messageOf, rootCause } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import type { ProblemJson } from '../../model/problem-json.ts';
import { PICTURE_SIZES, pictureVersion } from '../../pictures/version.ts';
import type { FieldReader } from './field-reader.ts';
import type { Reader } from './reader.ts';
import { recentAnswers } from './recent.ts';

const KEPT_SIZES: readonly number[] = Object.values(PICTURE_SIZES);

/** Draws each state once at each of the dashboard's sizes, and keeps the picture in the catalog. */
export class StatePictures {
  /** Pictures of other sizes, or of one field among several, last only here. */
  private readonly recent = recentAnswers<Uint8Array>({
    maxSize: 16 * 2 ** 20,
    sizeCalculation: ({ length }) => length,
  });

  constructor(
    private readonly database: Database,
    private readonly reader: Reader,
    private readonly fields: FieldReader,
    private readonly log: Log,
  ) {}

  /** `shown` names one field to draw, in place of all. */
  async of(id: string, size: number, shown?: string): Promise<Picture> {
    // The reader has the words for a state that is not there.
    const { problem, createdAt, revision, kept } = (await readPictureSubject(this.database.queries, id, size)) ?? {
      ...(await this.reader.state(id)),
      revision: 0,
      kept: null,
    };
    const version = pictureVersion(createdAt, revision);
    if (shown === undefined && kept?.version === version) return kept;
    const key = JSON.stringify([id, version, size, shown]);
    return { version, png: await this.recent(key, () => this.draw(id, problem, size, version, shown)) };
  }

  private async draw(
    id: string,
    problem: ProblemJson,
    size: number,
    version: string,
    shown?: string,
  ): Promise<Uint8Array> {
    const { pattern } = await this.reader.state(id);
    const png = await this.fields.analyst.draw(problem, await this.fields.field(id), size, { pattern, shown });
    if (shown === undefined && KEPT_SIZES.includes(size)) {
      // A picture that cannot be kept can still be shown.
      await this.database
        .write((queries) => keepPicture(queries, id, size, { version, png }))
        .catch((error) =>
          this.log.warn({ state: id, reason: messageOf(rootCause(error)) }, 'could not keep a picture'),
        );
    }
    return png;
  }
}
