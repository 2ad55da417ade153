/** Finds the components that are sure to break a `type` or an `instanceOf`. The core's own slots are the judge. */
import { Container, SlotRestrictionViolationError, type Class, type Slot, type TypeName } from '../../core/index.js';
import { allTypeNames, isPromise, protect, withLifetime, type Definition } from '../../core/internal.js';
import { reasonOf } from '../errors.js';
import type { Live } from '../read/data.js';
import type { Component } from '../validate/component.js';
import type { Value } from '../validate/directives.js';
import type { Model } from '../validate/model.js';
import type { Place } from '../validate/place.js';
import type { Links } from './link.js';

/** A longer chain of aliases is left to the build, which keeps this linear. */
const MAX_ALIASES = 20;

const SAMPLES = { text: '', int: 0, float: 0, bool: true, json: undefined };

export function checkRestrictions(model: Model, links: Links): void {
  for (const entry of [...model.slots, ...[...model.components.values()].map(({ place }) => place)]) {
    const [type, instanceOf] = [entry.at('type'), entry.at('instanceOf')];
    const component = model.components.get(entry.at('id').text!);
    if (component === undefined || !(type.isGiven || instanceOf.isGiven)) continue;
    const end = behindAliases(component, model);
    const definition = standIn(end, links);
    if (definition === undefined) continue;

    const names = type.texts() as TypeName[];
    if (names.length > 0 && names.every((name) => allTypeNames().includes(name)))
      judge(component, definition, type, (slot) => slot.mustBeTypeOf(...names));
    const base = links.valueAt(instanceOf);
    // A contract may look at any part of a value, so all of it must be known.
    const isKnown =
      end.kind === 'class' || end.parts.every(({ kind }) => ['data', 'list', 'map', 'live'].includes(kind));
    if (base && isKnown) judge(component, definition, instanceOf, (slot) => slot.mustBeInstanceOf(base as Class));
  }
}

function behindAliases(start: Component, { components }: Model): Component {
  let component = start;
  for (let i = 0; i < MAX_ALIASES && component.value?.kind === 'id'; i++)
    component = components.get(component.value.name) ?? component;
  return component;
}

/** A definition of the same type as the component's, if that can be known. */
function standIn({ kind, origin, value }: Component, links: Links): Definition | undefined {
  const type = kind === 'class' ? links.valueAt(origin) : undefined;
  if (type) return withLifetime('shared', type, []);
  const sample = value && sampleOf(value);
  return sample === undefined || isPromise(sample) ? undefined : protect(sample);
}

function sampleOf(value: Value): unknown {
  switch (value.kind) {
    case 'data':
      return value.data;
    case 'live':
      return (value.place.value as Live).value;
    case 'list':
      return value.items.map(sampleOf);
    case 'map':
      return Object.fromEntries(value.entries.map(([key, item]) => [key, sampleOf(item)]));
    case 'env':
      return SAMPLES[value.cast ?? 'text'];
    case 'func':
      return () => {};
    case 'tagged':
      return [];
    default:
      return undefined;
  }
}

function judge(
  { id, origin }: Component,
  definition: Definition,
  rule: Place,
  restrict: (slot: Slot) => unknown,
): void {
  const c = new Container();
  try {
    restrict(c.slot(id));
    c.set(id, definition);
  } catch (error) {
    // Anything else comes from a contract's own test, and is left to the build.
    if (error instanceof SlotRestrictionViolationError)
      origin.report(`Component ${reasonOf(error)} Change it, or the rule at ${rule}.`);
  }
}
