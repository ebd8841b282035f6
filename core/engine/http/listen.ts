import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { errorCode, LookalikeError } from '../../base/errors.ts';
import { guard } from './guard.ts';

/** For the window: a local socket, which only the shell knows of. */
export async function listenOnSocket(handler: RequestListener, path: string): Promise<Server> {
  const server = createServer({ keepAliveTimeout: 0 }, handler).listen(path);
  await once(server, 'listening');
  return server;
}

/** For a browser: loopback, behind a token that is part of the address. */
export async function listenOnLoopback(
  handler: RequestListener,
  port: number,
): Promise<{ server: Server; address: string }> {
  const token = randomBytes(24).toString('hex');
  const server = createServer(guard(token, handler)).listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: unknown) => {
    const cause = errorCode(error) === 'EADDRINUSE' ? 'is taken' : 'cannot be used';
    throw new LookalikeError(`Port ${port} ${cause}; choose another with --port, or 0 for a free one.`);
  });
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}` };
}
