import { createRequire } from 'node:module';
import type * as Zod from 'zod';

/** zod is a hundred modules, and most commands have nothing to check. So a schema is built when it is first used. */
export function lazySchema<Schema>(build: (z: typeof Zod.z) => Schema): () => Schema {
  let schema: Schema | undefined;
  return () => {
    schema ??= build((createRequire(import.meta.url)('zod') as typeof Zod).z);
    return schema;
  };
}
