// Workers ask the coordinator for the catalog's states by request and reply, since they cannot reach its database.

import type { Msg, NatsConnection } from '@nats-io/nats-core';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import { fieldSchema, shapeSchema } from '../../model/field.ts';
import { type Field, product } from '../../model/problem.ts';
import {
  bookmarkSchema,
  PROTOCOL_VERSION,
  type StatePage,
  type StateSource,
  statePageSchema,
} from '../../model/trail.ts';
import { decodePacket, encodePacket } from '../../wire/packet.ts';
import { bytesOf, withoutRepeats, withRepeats } from './flat-axes.ts';

const TIMEOUT_MS = 5000;
/** The client's buffer for a message grows in steps of 64, 192 and 448 KiB, and each step is a copy. */
const MOST_CHUNK_BYTES = 440 * 1024;
/** Before each chunk come the lengths of the whole answer's two parts, or this if there is none to be had just now. */
const FAILED = -1;
const PREFIX_BYTES = 8;

const id = z.string().regex(/^[ps]-[0-9a-f]{1,32}(@\d{1,6})?$/);
const questionSchema = z.object({
  protocol: z.literal(PROTOCOL_VERSION),
  offset: z.int().min(0),
  about: z.union([z.object({ stateId: id }), z.object({ problemId: id, bookmark: bookmarkSchema })]),
});
type Topic = z.output<typeof questionSchema>['about'];

/** A field's samples go beside the packet, so that they are copied once, into the array in which they stay. */
interface Answer {
  packet: Buffer;
  samples: Float64Array;
}

const NO_SAMPLES = new Float64Array();
const outlineSchema = z.looseObject({ shape: shapeSchema, kept: shapeSchema }).nullable();

function answerWith(field: Field | undefined): Answer {
  if (!field) return { packet: encodePacket(null), samples: NO_SAMPLES };
  const { kept, values } = withoutRepeats(field.values, field.shape);
  return { packet: encodePacket({ ...field, values: undefined, kept }), samples: values };
}

/** Plain JSON, which is quicker than a packet. That counts, since every worker hears of every state. */
function answerWithPage(page: StatePage): Answer {
  return { packet: Buffer.from(JSON.stringify(page)), samples: NO_SAMPLES };
}

function fieldFrom({ packet, samples }: Answer): Field | undefined {
  const outline = outlineSchema.parse(decodePacket(packet));
  if (!outline) return undefined;
  const { kept, ...rest } = outline;
  if (samples.length !== product(kept)) throw new UnavailableError('The coordinator gave a damaged field.');
  return fieldSchema.parse({ ...rest, values: withRepeats(samples, kept, rest.shape) });
}

/** The stretch of each part that lies in these bytes of the whole. */
function stretchesOf({ packet, samples }: Answer, offset: number, size: number): Buffer[] {
  const [from, to] = [offset, offset + size].map((at) => Math.max(0, at - packet.length));
  return [packet.subarray(offset, offset + size), bytesOf(samples).subarray(from, to)];
}

function prefixed(packetBytes: number, sampleCount: number, stretches: Buffer[]): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(PREFIX_BYTES), ...stretches]);
  chunk.writeInt32LE(packetBytes);
  chunk.writeInt32LE(sampleCount, 4);
  return chunk;
}

export function serveStates(connection: NatsConnection, subject: string, source: StateSource): void {
  // Kept between the chunks of one answer, and for the other workers, which all want a new field at once.
  const fields = new LRUCache<string, Answer>({
    maxSize: 300 * 2 ** 20,
    ttl: 5000,
    ttlAutopurge: true,
    sizeCalculation: ({ packet, samples }) => packet.length + samples.byteLength,
    fetchMethod: async (stateId) => answerWith(await source.fieldOf(stateId)),
    ignoreFetchAbort: true,
  });
  const chunkFor = async (message: Msg): Promise<Buffer> => {
    const { offset, about } = questionSchema.parse(message.json());
    const answer =
      'stateId' in about
        ? await fields.forceFetch(about.stateId)
        : answerWithPage(await source.statesAfter(about.problemId, about.bookmark));
    const size = Math.min(MOST_CHUNK_BYTES, (connection.info?.max_payload ?? MOST_CHUNK_BYTES) - 1024);
    return prefixed(answer.packet.length, answer.samples.length, stretchesOf(answer, offset, size));
  };
  connection.subscribe(subject, {
    callback(error, message) {
      if (error) return;
      chunkFor(message)
        .catch((failure) => prefixed(FAILED, 0, [Buffer.from(messageOf(failure).slice(0, 200))]))
        .then((reply) => message.respond(reply))
        // The connection has closed, and the worker's request will time out.
        .catch(() => {});
    },
  });
}

export function statesOver(connection: NatsConnection, subject: string): StateSource {
  const ask = async (about: Topic): Promise<Answer> => {
    let answer: Answer | undefined;
    for (let offset = 0; !answer || offset < answer.packet.length + answer.samples.byteLength; ) {
      const question = JSON.stringify({ protocol: PROTOCOL_VERSION, offset, about });
      const { data } = await connection.request(subject, question, { timeout: TIMEOUT_MS });
      const reply = Buffer.from(data.buffer, data.byteOffset, data.length);
      const [packetBytes, sampleCount] = [reply.readInt32LE(), reply.readInt32LE(4)];
      const hasChanged = answer && (packetBytes !== answer.packet.length || sampleCount !== answer.samples.length);
      if (packetBytes === FAILED || hasChanged || reply.length <= PREFIX_BYTES)
        throw new UnavailableError('The coordinator gave no states.');
      answer ??= { packet: Buffer.alloc(packetBytes), samples: new Float64Array(sampleCount) };
      const [inPacket, inSamples] = stretchesOf(answer, offset, reply.length - PREFIX_BYTES);
      reply.copy(inPacket, 0, PREFIX_BYTES);
      reply.copy(inSamples, 0, PREFIX_BYTES + inPacket.length);
      offset += reply.length - PREFIX_BYTES;
    }
    return answer;
  };
  return {
    statesAfter: async (problemId, bookmark) =>
      statePageSchema.parse(JSON.parse((await ask({ problemId, bookmark })).packet.toString())),
    fieldOf: async (stateId) => fieldFrom(await ask({ stateId })),
  };
}
