/* eslint-disable @typescript-eslint/no-explicit-any -- listeners and hooks differ from framework to framework */
// What we use of each framework, spelled out so that the published types need none of them, nor Node's.
import type { Container } from '../core/index.js';

/**
 * Extend this to type the request's scope. While it is empty, the scope takes and gives anything.
 *
 * @example
 * declare module 'slotbox/http' {
 *   interface RequestServices { user: User }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface RequestServices {}

/** The container that lives as long as one request. Its `request` is untyped, unless `RequestServices` lists it. */
export type RequestScope = keyof RequestServices extends never
  ? Container
  : Container<RequestServices & Omit<{ request: any }, keyof RequestServices>>;

/** A container or a read-only view, whatever its services. */
export interface ScopeOpener {
  createScope(values?: any): unknown;
}

interface Emitter {
  on(event: string, listener: (...args: any[]) => void): unknown;
  off(event: string, listener: (...args: any[]) => void): unknown;
}

export interface NodeRequest extends Emitter {
  method?: string;
  url?: string;
  /** Express and Connect cut the mount path off `url`, and keep the whole here. */
  originalUrl?: string;
  headers: Record<string, string | string[] | undefined>;
  socket: Emitter & { destroyed: boolean };
  readableEnded: boolean;
  readableDidRead?: boolean;
  readableEncoding?: string | null;
  destroyed: boolean;
  resume(): unknown;
}

export interface NodeResponse extends Emitter {
  statusCode: number;
  headersSent: boolean;
  writableEnded: boolean;
  destroyed: boolean;
  socket: { destroyed: boolean } | null;
  setHeader(name: string, value: string | number): unknown;
  appendHeader(name: string, value: string): unknown;
  flushHeaders(): void;
  /** Added by `compression()`, which holds back what is written until this is called. */
  flush?(): void;
  write(chunk: Uint8Array): boolean;
  end(...args: any[]): unknown;
  destroy(): unknown;
}

export type Next = (error?: unknown) => void;

export interface FastifyApp {
  hasRequestDecorator(name: any): boolean;
  decorateRequest(name: any, value: any): unknown;
  addHook(name: any, hook: any): unknown;
}

export interface FastifyRequest {
  raw: NodeRequest;
  server?: unknown;
  body?: unknown;
}

export interface FastifyReply {
  raw: NodeResponse;
  code(status: any): unknown;
  header(name: any, value: any): unknown;
  send(...payload: any[]): unknown;
  callNotFound(): unknown;
}

export interface HonoContext {
  req: {
    raw: Request;
    bodyCache: object;
  };
  res: Response;
  finalized: boolean;
  env: any;
  set(key: any, value: any): void;
  newResponse(body: any, init: any, headers?: any): Response;
}

export type HonoMiddleware = (context: HonoContext, next: () => Promise<void>) => Promise<Response | void>;
