// A plugin host. Run it with: npx ts-node samples/application/main.ts
import type { Key } from 'slotbox';
import { Application } from 'slotbox/modules';
import { core, type Services } from './core.js';
import { analytics, banner, heatmap, MailModule, theme } from './plugins.js';

const list = (keys: Key[]) => keys.map(String).join(', ');

async function main() {
  const app = new Application<Services>()
    .add(core)
    .add(MailModule, (mail) => {
      mail.from = 'shop@example.com';
    })
    .filter((modules) => modules.filter(({ id }) => id !== 'banner'));
  for (const plugin of [theme, banner, analytics, heatmap]) app.add(plugin, { optional: true });

  await app.boot();
  console.table(
    Object.fromEntries(
      app.report().map((module) => [
        module.id,
        {
          status: module.status,
          defined: list(module.defined),
          replaced: list(module.replaced.map(({ key, module }) => `${String(key)} of ${module}`)),
          extended: list(module.extended),
          locked: list(module.locked),
          why: module.reason ?? (module.error ? `Failed in the ${module.error.phase} phase.` : ''),
          ms: Number(module.time.toFixed(1)),
        },
      ]),
    ),
  );
  await app.stop();
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
