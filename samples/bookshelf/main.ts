import { ContainerError } from 'slotbox';
import { createApp } from './app.js';
import { listen } from './web/listen.js';

async function main(): Promise<void> {
  const app = createApp();
  try {
    const { site, port, title } = await app.boot();
    const server = await listen(site, port);
    // The listeners stay, because npm passes Ctrl-C on to us a second time.
    const interrupted = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
    console.log(`${title} is at ${server.address}/ (Ctrl-C stops it)`);
    await interrupted;
    // First the server, so that the last requests still have their services.
    await server.close();
  } finally {
    await app.stop();
  }
  console.log('Stopped.');
}

main().catch((error) => {
  if (error.code === 'EADDRINUSE') console.error(`Port ${error.port} is taken. Set PORT to another, or to 0 for any.`);
  else console.error(error instanceof ContainerError ? error.message : error);
  process.exitCode = 1;
});
