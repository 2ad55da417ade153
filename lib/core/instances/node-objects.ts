/** All that the core knows of Node's streams and servers, whose own disposers lose data or fail for no reason. */
import { isObject } from '../support/names.js';
import { ASYNC_DISPOSE, type Method } from './disposers.js';

interface Stream {
  readonly fd?: number;
  readonly destroyed: boolean;
  readonly writableEnded: boolean;
  readonly writableFinished: boolean;
  readonly readableEnded?: boolean;
  readonly readableFlowing?: boolean | null;
  end(): unknown;
  on(event: string, listener: (error?: unknown) => void): unknown;
}

interface Server {
  readonly listening?: boolean;
  readonly server?: Server;
  closeIdleConnections?(): void;
}

/** A server closes its idle connections once. Those that fall idle later would keep it open for seconds. */
const IDLE_SWEEP_MS = 20;

/** Calls `method`, the own disposer of `service`. */
export async function callOwnDisposer(service: object, method: Method): Promise<void> {
  if (isProcessStream(service)) return;
  if (isDestroyedBy(method, service)) {
    await flush(service);
    if (service.destroyed) return;
  }
  const server = listeningServerOf(service);
  const sweep = server && setInterval(() => server.closeIdleConnections?.(), IDLE_SWEEP_MS);
  try {
    await method.call(service);
  } catch (error) {
    if ((error as { code?: unknown } | undefined)?.code !== 'ERR_SERVER_NOT_RUNNING') throw error;
  } finally {
    clearInterval(sweep);
  }
}

/** The server that `service` is, or that it holds as a Fastify instance does, if that is taking requests. */
export function listeningServerOf(service: unknown): Server | undefined {
  const isListening = (value: unknown): value is Server =>
    isObject(value) && 'address' in value && 'listening' in value && value.listening === true;
  try {
    if (isListening(service)) return service;
    return isObject(service) && 'server' in service && isListening(service.server) ? service.server : undefined;
  } catch {
    // Any service is asked, and some getters throw until their object is connected.
    return undefined;
  }
}

function isProcessStream(service: object): boolean {
  const { process } = globalThis as { process?: Record<'stdin' | 'stdout' | 'stderr', unknown> };
  if (!process || !('pipe' in service)) return false;
  // Reading `process.stdin` opens it.
  const isStdin = (service as Partial<Stream>).fd === 0 && service === process.stdin;
  return isStdin || service === process.stdout || service === process.stderr;
}

/** Whether `service` is a writable stream, and `method` the disposer that it has from Node, which drops the buffer. */
function isDestroyedBy(method: Method, service: object): service is Stream {
  if (!('writableEnded' in service)) return false;
  let owner: object | null = service;
  while (owner !== null && !Object.hasOwn(owner, ASYNC_DISPOSE)) owner = Object.getPrototypeOf(owner);
  const isNodes = owner !== null && (Object.hasOwn(owner, 'cork') || Object.hasOwn(owner, 'unshift'));
  return isNodes && (service as Record<symbol, unknown>)[ASYNC_DISPOSE] === method;
}

/** Ends a stream, and waits until what was written has left it. */
function flush(stream: Stream): Promise<unknown> | undefined {
  // What is written to a transform leaves through its readable side, so without a reader it never would.
  const isTransform = '_transform' in stream;
  const isFlushed = isTransform ? stream.readableEnded || stream.readableFlowing === null : stream.writableFinished;
  if (stream.destroyed || isFlushed) return undefined;
  return new Promise((resolve, reject) => {
    stream.on('error', reject);
    stream.on('close', resolve);
    stream.on(isTransform ? 'end' : 'finish', resolve);
    if (!stream.writableEnded) stream.end();
  });
}
