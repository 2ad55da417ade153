import { quote } from '../../core/internal.js';
import type { Component } from '../validate/component.js';
import type { Model } from '../validate/model.js';
import { referencesOf } from '../validate/references.js';
import type { Links } from './link.js';

/** Reports each reference by which a singleton needs a scoped component, directly or through prototypes, aliases and tags. */
export function checkLifetimes({ components }: Model, links: Links): void {
  const scoped = [...components.values()].filter(({ scope }) => scope === 'scoped');
  if (scoped.length === 0) return;
  const readers = new Map<string, { reader: Component; report(message: string): void }[]>();
  for (const reader of components.values()) {
    for (const { kind, name, place } of referencesOf(reader)) {
      if (!readers.has(`${kind} ${name}`)) readers.set(`${kind} ${name}`, []);
      readers.get(`${kind} ${name}`)!.push({ reader, report: (message) => place.report(message) });
    }
  }

  // Each component that needs a scope, and the scoped one that is the reason. The map grows while it is walked.
  const reasons = new Map(scoped.map((component) => [component, component.id]));
  for (const [{ id, tags }, reason] of reasons) {
    for (const name of [`id ${id}`, ...tags.map((tag) => `tagged ${tag}`)]) {
      for (const { reader, report } of readers.get(name) ?? []) {
        const scope = scopeOf(reader, links);
        if (scope === 'prototype' && !reasons.has(reader)) reasons.set(reader, reason);
        if (scope !== 'singleton') continue;
        const through = id === reason ? '' : `, through ${quote(id)}`;
        report(
          `Component ${quote(reader.id)} is a singleton, so it cannot use ${quote(reason)}, which is scoped${through}. Give ${quote(reader.id)} "scope: scoped" too.`,
        );
      }
      readers.delete(name);
    }
  }
}

/** Absent where a class's decorators may have the say. */
function scopeOf({ scope, value, autowire, origin }: Component, links: Links): string | undefined {
  if (scope) return scope;
  if (value?.kind === 'id' || value?.kind === 'tagged') return 'prototype';
  return autowire && (links.valueAt(origin) === undefined || links.at(origin).trait === 'decorated')
    ? undefined
    : 'singleton';
}
