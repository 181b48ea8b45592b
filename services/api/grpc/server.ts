import { once } from 'node:events';
import { promisify } from 'node:util';
import * as grpc from '@grpc/grpc-js';
import type { Coordinator } from '../../coordinator/coordinator.ts';
import { InputError, messageOf, UnavailableError } from '../../model/errors.ts';
import type { Log } from '../../model/log.ts';
import { checkAuthorization, hostAndPort, type Listener } from '../access.ts';
import { publicError } from '../public-error.ts';
import { MAX_MESSAGE_BYTES, type MethodName, SERVICE } from './definition.ts';
import { handlersFor } from './handlers.ts';
import { serveHealth } from './health.ts';
import { awaitClient, CLIENT_IDLE_MS } from './patience.ts';
import { statusFor } from './status.ts';

const GRACE_MS = 2000;

export interface GrpcServer {
  address: string;
  wasUsedWithin(milliseconds: number): boolean;
  close(): Promise<void>;
}

type Call = grpc.ServerUnaryCall<unknown, unknown> & grpc.ServerDuplexStream<unknown, unknown>;
type Handler = (request: unknown, signal: AbortSignal) => Promise<unknown> | AsyncIterable<unknown>;

/** Refuses a call before any of its messages is read. Health checks are open, since probes carry no token. */
function requireToken(token: string | undefined): grpc.ServerInterceptor {
  return (method: grpc.ServerMethodDefinition<unknown, unknown>, call: grpc.ServerInterceptingCallInterface) =>
    new grpc.ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata: grpc.Metadata, pass: (metadata: grpc.Metadata) => void): void {
            try {
              if (!method.path.startsWith('/grpc.health.'))
                checkAuthorization(metadata.get('authorization')[0]?.toString(), token);
            } catch (error) {
              call.sendStatus({ code: grpc.status.UNAUTHENTICATED, details: messageOf(error) });
              return;
            }
            pass(metadata);
          },
        }),
    });
}

/** Requests arrive as bytes, so that one which does not parse is the caller's error and not INTERNAL. */
async function answer(
  name: MethodName,
  handler: Handler,
  call: Call,
  signal: AbortSignal,
  idleMs: number,
): Promise<unknown> {
  const { requestStream, responseStream, requestDeserialize } = SERVICE[name];
  const parse = (bytes: unknown): unknown => {
    try {
      return requestDeserialize(bytes as Buffer);
    } catch {
      throw new InputError('The request is not a valid message of this method.');
    }
  };
  async function* uploads(): AsyncGenerator<unknown> {
    const messages = call.iterator({ destroyOnReturn: false });
    for (;;) {
      const { done, value } = await awaitClient(messages.next(), idleMs);
      if (done) return;
      yield parse(value);
    }
  }
  const response = handler(requestStream ? uploads() : parse(call.request), signal);
  if (!responseStream) return response;
  for await (const message of response as AsyncIterable<unknown>) {
    if (!call.write(message)) await awaitClient(once(call, 'drain', { signal }), idleMs);
  }
  return call.end();
}

/** Reflection is slow to set up, and only other programs' clients need it. */
export async function serveGrpc(
  coordinator: Coordinator,
  listener: Listener,
  log: Log,
  { reflects = true, idleMs = CLIENT_IDLE_MS }: { reflects?: boolean; idleMs?: number } = {},
): Promise<GrpcServer> {
  const server = new grpc.Server({
    'grpc.max_receive_message_length': MAX_MESSAGE_BYTES,
    'grpc.max_concurrent_streams': 256,
    'grpc.keepalive_time_ms': idleMs,
    'grpc.keepalive_timeout_ms': idleMs,
    interceptors: [requireToken(listener.token)],
  });
  const open = new Set<AbortController>();
  let lastCallAt = Number.NEGATIVE_INFINITY;

  for (const [name, handler] of Object.entries(handlersFor(coordinator)) as [MethodName, Handler][]) {
    const definition = { ...SERVICE[name], requestDeserialize: (bytes: Buffer): Buffer => bytes };
    const serve = async (call: Call, respond?: grpc.sendUnaryData<unknown>): Promise<void> => {
      const abort = new AbortController();
      open.add(abort);
      call.on('cancelled', () => abort.abort());
      try {
        const response = await answer(name, handler, call, abort.signal, idleMs);
        respond?.(null, response);
      } catch (error) {
        if (abort.signal.aborted) return;
        const status = statusFor(publicError(error, log));
        if (respond) respond(status);
        else call.emit('error', status);
      } finally {
        open.delete(abort);
        lastCallAt = performance.now();
      }
    };
    server.addService({ [name]: definition }, { [name]: serve as unknown as grpc.UntypedHandleCall });
  }
  if (reflects) (await import('./reflection.ts')).reflectionService().addToServer(server);
  serveHealth(server, () => coordinator.isReady());

  const { host, tls } = listener;
  const credentials = tls
    ? grpc.ServerCredentials.createSsl(null, [{ cert_chain: tls.cert, private_key: tls.key }])
    : grpc.ServerCredentials.createInsecure();
  grpc.setLogVerbosity(grpc.logVerbosity.NONE);
  const port = await promisify(server.bindAsync.bind(server))(hostAndPort(host, listener.port), credentials).catch(
    (error) => {
      throw new UnavailableError(
        `Cannot serve gRPC on ${hostAndPort(host, listener.port)}: ${messageOf(error)}. Choose another --grpc-port.`,
      );
    },
  );

  return {
    address: hostAndPort(host, port),
    wasUsedWithin: (milliseconds: number): boolean => open.size > 0 || performance.now() - lastCallAt < milliseconds,
    async close(): Promise<void> {
      const force = setTimeout(() => server.forceShutdown(), GRACE_MS);
      await new Promise((resolve) => server.tryShutdown(resolve));
      clearTimeout(force);
    },
  };
}
