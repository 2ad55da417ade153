// The last release, which joins the race. It is built from this repository's history.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMIT = 'ddaee0eed50eac90ffb3fe2362727b3d4e05e77b';
const root = fileURLToPath(new URL('../../..', import.meta.url));
const folder = path.join(root, '.tmp', `release-${COMMIT.slice(0, 7)}`);

export const RELEASE = { version: '0.1.0', folder, entry: path.join(folder, 'dist/cjs/index.js') };

/** Does nothing if the release is built already. */
export function buildRelease() {
  if (fs.existsSync(path.join(folder, 'dist/config.schema.json'))) return;
  fs.mkdirSync(folder, { recursive: true });
  const files = ['lib', '.ci/build.js', 'package.json', 'tsconfig.json'];
  const archive = execFileSync('git', ['archive', COMMIT, ...files], { cwd: root, maxBuffer: 2 ** 26 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  execFileSync(process.execPath, ['.ci/build.js'], { cwd: folder, stdio: 'inherit' });
}
