import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as grpc from '@grpc/grpc-js';
import { InputError } from '../../model/errors.ts';
import { checkTokenText } from '../access.ts';
import { type MethodName, type RequestInit, type ResponseOf, SERVICE } from './definition.ts';
import { errorFor } from './status.ts';

export interface ClientOptions {
  /** HOST:PORT of a coordinator's gRPC service. */
  address: string;
  token?: string;
  /** True to trust the system's certificate authorities, or the PEM certificate to trust. */
  tls?: boolean | { ca: string | Buffer };
}

/** One channel to a coordinator, and the kinds of call that go over it. */
export class Transport {
  private readonly channel: grpc.Client;
  private readonly metadata = new grpc.Metadata();

  constructor(private readonly options: ClientOptions) {
    const { address, token, tls } = options;
    if (!/^(\[[\da-f:]+\]|[\w.-]+):\d{1,5}$/i.test(address))
      throw new InputError('The server must be given as HOST:PORT, such as localhost:50051.');
    const credentials = tls
      ? grpc.credentials.createSsl(tls === true ? null : Buffer.from(tls.ca))
      : grpc.credentials.createInsecure();
    if (token) {
      checkTokenText(token);
      this.metadata.set('authorization', `Bearer ${token}`);
    }
    this.channel = new grpc.Client(address, credentials, {
      // A cluster's web proxy cannot reach a coordinator on loopback, and should not see the token.
      'grpc.enable_http_proxy': 0,
      'grpc.service_config_disable_resolution': 1,
      'grpc.max_reconnect_backoff_ms': 2000,
      'grpc.keepalive_time_ms': 30_000,
      // A coordinator answers no ping while its embedded database runs a long statement.
      'grpc.keepalive_timeout_ms': 150_000,
    });
  }

  close(): void {
    this.channel.close();
  }

  call<Name extends MethodName>(
    name: Name,
    request: RequestInit<Name>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    const { path, requestSerialize, responseDeserialize } = SERVICE[name];
    return this.response(signal, (done) =>
      this.channel.makeUnaryRequest(path, requestSerialize, responseDeserialize, request, this.metadata, done),
    );
  }

  upload<Name extends MethodName>(
    name: Name,
    requests: Iterable<RequestInit<Name>> | AsyncIterable<RequestInit<Name>>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    const { path, requestSerialize, responseDeserialize } = SERVICE[name];
    return this.response(signal, (done) => {
      const call = this.channel.makeClientStreamRequest(
        path,
        requestSerialize,
        responseDeserialize,
        this.metadata,
        done,
      );
      pipeline(Readable.from(requests), call).catch(done);
      return call;
    });
  }

  private response<Response>(
    signal: AbortSignal | undefined,
    start: (done: grpc.requestCallback<unknown>) => grpc.Call,
  ): Promise<Response> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = (): void => call.cancel();
      const call = start((error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (signal?.aborted) reject(signal.reason);
        else if (error) reject(error.metadata ? errorFor(error, this.options.address) : error);
        else resolve(response as Response);
      });
      signal?.addEventListener('abort', cancel);
    });
  }

  /** Ends quietly when the signal aborts. */
  async *stream<Name extends MethodName>(
    name: Name,
    request: RequestInit<Name>,
    signal?: AbortSignal,
  ): AsyncGenerator<ResponseOf<Name>> {
    if (signal?.aborted) return;
    const { path, requestSerialize, responseDeserialize } = SERVICE[name];
    const call = this.channel.makeServerStreamRequest(
      path,
      requestSerialize,
      responseDeserialize,
      request,
      this.metadata,
    );
    const cancel = (): void => call.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      yield* call;
    } catch (error) {
      if (!signal?.aborted) throw errorFor(error as grpc.ServiceError, this.options.address);
    } finally {
      signal?.removeEventListener('abort', cancel);
      call.on('error', () => {}).cancel();
    }
  }
}
