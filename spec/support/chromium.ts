import { chromium, type Browser } from 'playwright-core';
import { outputOf, run } from './project.js';

/** Starts the Chromium that is on PATH, without its own traffic to the network. */
export function launchChromium(): Promise<Browser> {
  const executablePath = outputOf(
    run('sh', ['-c', 'command -v chromium || { echo "chromium is not on PATH"; exit 1; }']),
  ).trim();
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}
