// A worker forks itself for the server, so that the client's work and heap are not counted as the server's.
import { fork } from 'node:child_process';
import { once } from 'node:events';

export const isServer = process.send !== undefined;

/** In the server: listens on loopback, answers each message with `stats()`, and ends with the client. */
export function serve(app, stats) {
  const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('message', async () => process.send(await stats())).on('disconnect', () => process.exit());
}

/** In the client: starts the server. */
export async function startServer() {
  const child = fork(process.argv[1], process.argv.slice(2));
  child.on('exit', (status) => status && process.exit(status));
  const receive = async () => (await once(child, 'message'))[0];
  return {
    url: `http://127.0.0.1:${await receive()}`,
    stats: () => child.send('stats') && receive(),
    stop: () => child.disconnect(),
  };
}
