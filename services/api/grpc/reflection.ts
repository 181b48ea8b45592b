import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BinaryReader } from '@bufbuild/protobuf/wire';
import { ReflectionService } from '@grpc/reflection';
import { packageRoot } from '../../model/package.ts';

/** From buf's descriptors, which keep the files and imports that clients in other languages look for. */
export function reflectionService(): ReflectionService {
  const set = new BinaryReader(readFileSync(join(packageRoot, 'dist/descriptors.binpb')));
  const fileDescriptorProtos: Buffer[] = [];
  while (set.pos < set.len) {
    set.tag();
    fileDescriptorProtos.push(Buffer.from(set.bytes()));
  }
  return new ReflectionService({ files: { fileDescriptorProtos } } as never);
}
