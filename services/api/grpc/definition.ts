import type { MethodDefinition } from '@grpc/grpc-js';
import { RitzscapeServiceDefinition } from '../generated/ritzscape/v1/service.ts';
import { fromMessage, type Reshaped, type Sendable, toMessage } from './shapes.ts';

type Methods = typeof RitzscapeServiceDefinition.methods;

export type MethodName = keyof Methods;
export type RequestOf<Name extends MethodName> = ReturnType<Methods[Name]['requestType']['decode']>;
export type ResponseOf<Name extends MethodName> = Reshaped<ReturnType<Methods[Name]['responseType']['decode']>>;
/** What may be sent: any field can be left out. */
export type RequestInit<Name extends MethodName> = Parameters<Methods[Name]['requestType']['fromPartial']>[0];
export type ResponseInit<Name extends MethodName> = Sendable<
  Parameters<Methods[Name]['responseType']['fromPartial']>[0]
>;

export const SERVICE_NAME: string = RitzscapeServiceDefinition.fullName;
/** The limit that gRPC clients have by default. */
export const MAX_MESSAGE_BYTES: number = 4 * 2 ** 20;

interface Codec {
  encode(message: unknown): { finish(): Uint8Array };
  decode(bytes: Uint8Array): unknown;
  fromPartial(message: unknown): unknown;
}

function serializer(codec: Codec): (message: unknown) => Buffer {
  return (message: unknown): Buffer => Buffer.from(codec.encode(codec.fromPartial(message)).finish());
}

export const SERVICE = Object.fromEntries(
  Object.entries(RitzscapeServiceDefinition.methods).map(([key, method]) => [
    key,
    {
      path: `/${SERVICE_NAME}/${method.name}`,
      requestStream: method.requestStream,
      responseStream: method.responseStream,
      requestSerialize: serializer(method.requestType as Codec),
      responseSerialize: (response: unknown): Buffer => serializer(method.responseType as Codec)(toMessage(response)),
      requestDeserialize: (bytes: Buffer): unknown => method.requestType.decode(bytes),
      responseDeserialize: (bytes: Buffer): unknown => fromMessage(method.responseType.decode(bytes)),
    },
  ]),
) as Record<MethodName, MethodDefinition<unknown, unknown>>;
