// Workers ask the coordinator for the catalog's states by request and reply, since they cannot reach its database.

import type { Msg, NatsConnection } from '@nats-io/nats-core';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import { fieldSchema } from '../../model/field.ts';
import type { Field } from '../../model/problem.ts';
import { bookmarkSchema, PROTOCOL_VERSION, type StateSource, statePageSchema } from '../../model/trail.ts';
import { decodePacket, encodePacket } from '../../wire/packet.ts';

const TIMEOUT_MS = 5000;
const MOST_CHUNK_BYTES = 512 * 1024;
/** Before each chunk: the whole answer's length, or this if there is none to be had just now. */
const FAILED = -1;

const id = z.string().regex(/^[ps]-[0-9a-f]{1,32}$/);
const questionSchema = z.object({
  protocol: z.literal(PROTOCOL_VERSION),
  offset: z.int().min(0),
  about: z.union([z.object({ stateId: id }), z.object({ problemId: id, bookmark: bookmarkSchema })]),
});
type Topic = z.output<typeof questionSchema>['about'];

function prefixed(length: number, bytes: Uint8Array): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), bytes]);
  chunk.writeInt32LE(length);
  return chunk;
}

export function serveStates(connection: NatsConnection, subject: string, source: StateSource): void {
  const packetAbout = async (about: Topic): Promise<Buffer> =>
    encodePacket(
      'stateId' in about
        ? ((await source.fieldOf(about.stateId)) ?? null)
        : await source.statesAfter(about.problemId, about.bookmark),
    );
  // Kept between the chunks of one answer, and for the other workers, which all want a new field at once.
  const fields = new LRUCache<string, Buffer>({
    maxSize: 300 * 2 ** 20,
    ttl: 5000,
    ttlAutopurge: true,
    sizeCalculation: ({ length }) => length,
    fetchMethod: (stateId) => packetAbout({ stateId }),
    ignoreFetchAbort: true,
  });
  const answer = async (message: Msg): Promise<Buffer> => {
    const { offset, about } = questionSchema.parse(message.json());
    const packet = await ('stateId' in about ? fields.forceFetch(about.stateId) : packetAbout(about));
    const size = Math.min(MOST_CHUNK_BYTES, (connection.info?.max_payload ?? MOST_CHUNK_BYTES) - 1024);
    return prefixed(packet.length, packet.subarray(offset, offset + size));
  };
  connection.subscribe(subject, {
    callback(error, message) {
      if (error) return;
      answer(message)
        .catch((failure) => prefixed(FAILED, Buffer.from(messageOf(failure).slice(0, 200))))
        .then((reply) => message.respond(reply))
        // The connection has closed, and the worker's request will time out.
        .catch(() => {});
    },
  });
}

export function statesOver(connection: NatsConnection, subject: string): StateSource {
  const ask = async (about: Topic): Promise<unknown> => {
    const chunks: Buffer[] = [];
    for (let offset = 0, length = 0; offset === 0 || offset < length; ) {
      const question = JSON.stringify({ protocol: PROTOCOL_VERSION, offset, about });
      const { data } = await connection.request(subject, question, { timeout: TIMEOUT_MS });
      const reply = Buffer.from(data.buffer, data.byteOffset, data.length);
      const hasChanged = offset > 0 && reply.readInt32LE() !== length;
      length = reply.readInt32LE();
      if (length === FAILED || hasChanged || reply.length <= 4)
        throw new UnavailableError('The coordinator gave no states.');
      offset += reply.length - 4;
      chunks.push(reply.subarray(4));
    }
    return decodePacket(Buffer.concat(chunks));
  };
  return {
    statesAfter: async (problemId, bookmark) => statePageSchema.parse(await ask({ problemId, bookmark })),
    fieldOf: async (stateId): Promise<Field | undefined> =>
      fieldSchema.nullable().parse(await ask({ stateId })) ?? undefined,
  };
}
