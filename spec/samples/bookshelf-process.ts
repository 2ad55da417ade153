import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { manifest, root } from '../support/project.js';

/** Call it in a `describe` for a function that runs what `npm run sample:bookshelf` runs, on any free port. None outlives its test. */
export function useBookshelves() {
  const started: ReturnType<typeof spawn>[] = [];
  afterEach(() => started.splice(0).forEach((child) => child.kill('SIGKILL')));

  return (env: Record<string, string>) => {
    const [, main] = manifest.scripts['sample:bookshelf'].split(' ');
    const child = spawn(process.execPath, [require.resolve('ts-node/dist/bin.js'), main], {
      cwd: root,
      env: { ...process.env, DATABASE_URL: '', PORT: '0', ...env },
    });
    started.push(child);
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => {
        output += chunk;
      });
    const ended = once(child, 'close').then(([status]) => ({ status, output }));
    const printed = once(child.stdout, 'data');
    return {
      ended,
      /** The address that it prints. */
      async address() {
        await Promise.race([printed, ended]);
        const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(output) ?? [];
        if (address === undefined) throw new Error(`The bookshelf did not start:\n${output}`);
        return address;
      },
      pressCtrlC() {
        child.kill('SIGINT');
        return ended;
      },
    };
  };
}

/** GETs JSON, or with a body POSTs it. */
export async function api(address: string, path: string, body?: unknown): Promise<{ status: number; data: any }> {
  const init =
    body === undefined
      ? {}
      : { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`${address}/api/books${path}`, init);
  return { status: response.status, data: await response.json() };
}

export async function titles(address: string, path: string): Promise<string[]> {
  return (await api(address, path)).data.map((book: any) => book.title);
}
