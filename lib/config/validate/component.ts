/** Reads one entry of `components`. */
import { quote } from '../../core/internal.js';
import { isMap } from '../read/data.js';
import { partsOf, readValue, type Reference, type Value } from './directives.js';
import type { Place } from './place.js';
import { KINDS } from './schema.js';

export type Injection = { method: string; params: Value[]; place: Place } | { property: string; value: Value };

export interface Component {
  readonly id: string;
  readonly place: Place;
  readonly kind: 'class' | 'factory' | 'value';
  /** Where the class, the factory or the value is given. */
  readonly origin: Place;
  readonly value?: Value;
  /** Absent if there is no `new`, which leaves a class to its own `static inject`. */
  readonly args?: Value[];
  readonly injections: Injection[];
  readonly scope?: string;
  readonly autowire: boolean;
  readonly types: string[];
  readonly tags: string[];
  /** All its values, at every depth. */
  readonly parts: Value[];
}

export function referencesOf({ parts }: Component): Reference[] {
  return parts.filter((part): part is Reference => part.kind === 'id' || part.kind === 'tagged');
}

export function readComponent(place: Place): Component {
  const id = place.at('id').text ?? '';
  const key = KINDS.find((kind) => place.at(kind).isGiven) ?? 'class';
  const kind = key === 'class_name' ? 'class' : key;
  const origin = place.at(key);
  const value = kind === 'value' ? readValue(origin) : undefined;
  const { args, injections } = readInjections(place.at('injections'));
  const autowire = place.at('autowire').value === true;
  if (value && (args || injections.length > 0)) {
    place
      .at('injections')
      .report(`Component ${quote(id)} is a value, which takes no injections. Use directives inside the value.`, {
        part: 'key',
      });
  }
  if (autowire && kind !== 'class')
    place
      .at('autowire')
      .report(`Component ${quote(id)} is a ${kind}, and only a class can be autowired.`, { part: 'key' });
  if (
    autowire &&
    injections.some((injection, i) => 'property' in injection && i > 0 && 'method' in injections[i - 1])
  ) {
    const reason = `Component ${quote(id)} is autowired, which sets properties before it calls methods.`;
    place.at('injections').report(`${reason} List its properties first.`, { part: 'key' });
  }

  const parts: Value[] = [];
  const injected = injections.flatMap((injection) => ('method' in injection ? injection.params : injection.value));
  for (const item of [...(value ? [value] : []), ...(args ?? []), ...injected]) partsOf(item, parts);
  return {
    id,
    place,
    kind,
    origin,
    value,
    args,
    injections,
    autowire,
    parts,
    scope: place.at('scope').text,
    types: place.at('type').texts(),
    tags: place.at('tags').texts(),
  };
}

function readInjections(list: Place): Pick<Component, 'args' | 'injections'> {
  let args: Value[] | undefined;
  const injections: Injection[] = [];
  for (const item of list.items()) {
    for (const key of isMap(item.value) ? Object.keys(item.value) : []) {
      const place = item.at(key);
      if (key === 'new' && place.isGiven) {
        if (args) place.report('"new" is given twice. Put all the arguments in one list.', { part: 'key' });
        args = place.items().map(readValue);
      }
      if (key === 'method' && place.text)
        injections.push({ method: place.text, params: item.at('params').items().map(readValue), place });
      if (key === 'property' && place.text === '__proto__')
        place.report('"__proto__" cannot be injected: it would change the class of the service.');
      if (key === 'property' && place.text)
        injections.push({ property: place.text, value: readValue(item.at('value')) });
    }
  }
  return { args, injections };
}
