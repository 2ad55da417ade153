/** Writes the function that installs a config in a container. */
import type { Steps } from '../steps.js';
import type { Model } from '../validate/model.js';
import { define } from './definition.js';
import { checkLifetimes } from './lifetimes.js';
import { Links } from './link.js';
import { json } from './literal.js';
import { checkMethods } from './methods.js';
import { checkRestrictions } from './restrictions.js';
import { TopLevel } from './scope.js';

/** The code that the cache and a standalone module have in common. */
export interface Generated {
  top: TopLevel;
  /** The body of `install(c)`. */
  body: string;
}

/** Throws every problem of the config, or else writes its code: restrictions, then components, then locks. */
export function* generate(model: Model, mayTrust = false): Steps<Generated> {
  const links = yield* Links.find(model, mayTrust);
  checkRestrictions(model, links);
  checkLifetimes(model, links);
  checkMethods(model, links);
  model.problems.assertNone();
  const top = new TopLevel(model, links);
  const rules = (id: string, calls: [method: string, args: string[]][]): string[] => {
    const chain = calls
      .filter(([, args]) => args.length > 0)
      .map(([method, args]) => `.${method}(${args.join(', ')})`)
      .join('');
    return chain ? [`c.slot(${json(id)})${chain};`] : [];
  };

  const restrictions = model.slots.flatMap((slot) =>
    rules(slot.at('id').text!, [
      ['mustBeTypeOf', slot.at('type').texts().map(json)],
      ['mustBeInstanceOf', slot.at('instanceOf').isGiven ? [top.bind(slot.at('instanceOf')).name] : []],
    ]),
  );
  const components = [...model.components.values()].flatMap((component) => [
    ...rules(component.id, [
      ['mustBeTypeOf', component.types.map(json)],
      ['tag', component.tags.map(json)],
    ]),
    ...define(component, top),
  ]);
  const locks = [...model.locks.keys()].map((id) => `c.slot(${json(id)}).lock();`);
  const wiring = top.api.has('autowire') ? ['const wiring = autowire(c, { parameterNames });'] : [];
  const sections = [wiring, restrictions, components, locks].filter((lines) => lines.length > 0);
  return { top, body: sections.map((lines) => lines.map((line) => `  ${line}\n`).join('')).join('\n') };
}
