/** What a class tells, without being built, of the methods that a config injects through. */
import { didYouMean, isObject, quote } from '../../core/internal.js';
import { lazily } from '../lazy.js';
import type { Model } from '../validate/model.js';
import type { Links } from './link.js';

export function checkMethods({ components }: Model, links: Links): void {
  for (const { id, kind, origin, injections } of components.values()) {
    const type = kind === 'class' && injections.length > 0 ? links.valueAt(origin) : undefined;
    if (type === undefined) continue;
    const properties = injections.flatMap((step) => ('property' in step ? step.property : []));
    for (const step of injections) {
      if (!('method' in step) || properties.includes(step.method) || !surelyLacks(type, step.method)) continue;
      const advice = nearMethod(type, step.method) || 'Add it to the class, or correct the name.';
      step.place.report(`Component ${quote(id)} has no method ${quote(step.method)}. ${advice}`);
    }
  }
}

function prototypesOf(type: unknown): object[] {
  const prototypes: object[] = [];
  let prototype: unknown = (type as { prototype?: unknown } | undefined)?.prototype;
  for (; isObject(prototype) && prototype !== Object.prototype; prototype = Object.getPrototypeOf(prototype))
    prototypes.push(prototype);
  return prototypes;
}

export function surelyHas(type: unknown, method: string): boolean {
  return (
    typeof prototypesOf(type)
      .map((prototype) => Object.getOwnPropertyDescriptor(prototype, method))
      .find(Boolean)?.value === 'function'
  );
}

export function nearMethod(type: unknown, method: string): string {
  const prototypes = prototypesOf(type);
  return prototypes.length === 0 || method in prototypes[0]
    ? ''
    : didYouMean(
        method,
        prototypes.flatMap((prototype) => Object.getOwnPropertyNames(prototype)),
      );
}

/** An instance may get a method as a field, unless no code of the class names it or lets go of `this`. */
function surelyLacks(type: unknown, method: string): boolean {
  const prototypes = prototypesOf(type);
  if (prototypes.length === 0 || method in prototypes[0]) return false;
  const sourceOf = (fn: unknown): string => (typeof fn === 'function' ? Function.prototype.toString.call(fn) : '');
  const constructors = [
    type,
    ...prototypes.map((prototype) => Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value),
  ];
  const members = prototypes
    .flatMap((prototype) => Object.values(Object.getOwnPropertyDescriptors(prototype)))
    .flatMap(({ value, get, set }) => [value, get, set]);
  const mayAdd = (source: string): boolean =>
    source.split(/[^\p{ID_Continue}$]+/u).includes(method) || /(?<!return )\bthis\b(?!\s*\.)|\bsuper\s*\[/.test(source);
  return (
    /^[\p{ID_Continue}$]+$/u.test(method) &&
    !members.map(sourceOf).some(mayAdd) &&
    constructors.map(sourceOf).every(lazily.functions().isPlainClass)
  );
}
