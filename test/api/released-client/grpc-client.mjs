// A client that knows only a release's descriptor set. It takes and gives protobuf's JSON.
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { createFileRegistry, fromBinary, fromJson, toBinary, toJson } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import * as grpc from '@grpc/grpc-js';

export function serviceIn(descriptorFile) {
  const registry = createFileRegistry(fromBinary(FileDescriptorSetSchema, readFileSync(descriptorFile)));
  return registry.getService('ritzscape.v1.RitzscapeService');
}

/** In `call`, a stream in either direction is an array. */
export function connect(service, address) {
  const channel = new grpc.Client(address, grpc.credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  const call = (name, request = {}) => {
    const { input, output, methodKind } = service.methods.find((method) => method.name === name);
    const method = [
      `/${service.typeName}/${name}`,
      (message) => Buffer.from(toBinary(input, fromJson(input, message))),
      (bytes) => toJson(output, fromBinary(output, bytes), { alwaysEmitImplicit: true }),
    ];
    if (methodKind === 'server_streaming') return channel.makeServerStreamRequest(...method, request).toArray();
    return new Promise((resolve, reject) => {
      const done = (error, response) => (error ? reject(error) : resolve(response));
      if (methodKind === 'unary') channel.makeUnaryRequest(...method, request, done);
      else Readable.from(request).pipe(channel.makeClientStreamRequest(...method, done));
    });
  };
  return { call, close: () => channel.close() };
}
