import { ModularContainerBuilder, type Registry } from 'slotbox';
import { wiring, type Needs } from './wiring.js';

function settings(c: Registry<Needs>): void {
  c['currency'] = 'EUR';
  c['tax.rate'] = 0.2;
}

export const shop = new ModularContainerBuilder([wiring, settings]);
