// Tells when a Node response is over.
import type { NodeRequest, NodeResponse } from './types.js';

export function isClosed(req: NodeRequest, res: NodeResponse): boolean {
  return res.destroyed || req.socket.destroyed;
}

/** Calls `listener` once, when the response has been sent or the client has gone. */
export function whenClosed(req: NodeRequest, res: NodeResponse, listener: () => void): void {
  const { socket } = res;
  if (socket ? socket.destroyed : isClosed(req, res)) return queueMicrotask(listener);
  // A pipelined response that still waits for its socket hears nothing when the connection breaks.
  const connection = socket ? undefined : req.socket;
  let called = false;
  const once = (): void => {
    if (called) return;
    called = true;
    connection?.off('close', once);
    listener();
  };
  res.on('close', once);
  connection?.on('close', once);
}
