import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';

/** Serves `site` on loopback. */
export async function listen(
  site: http.RequestListener,
  port: number,
): Promise<{ address: string; close(): Promise<void> }> {
  const server = http.createServer(site);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,

    // Lets the requests in flight finish. A browser may hold a connection open, so after a while it is cut.
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), 2000);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(timer);
    },
  };
}
