/** Writes the statements that define one component. */
import { isObject } from '../../core/internal.js';
import type { Component, Injection } from '../validate/component.js';
import { partsOf, type Value } from '../validate/directives.js';
import { access, json, list, map } from './literal.js';
import { nearMethod, surelyHas } from './methods.js';
import { callee, Closure, type Binding, type TopLevel } from './scope.js';

const DEFINERS: Record<string, string> = { singleton: 'c.share', prototype: 'c.factory', scoped: 'c.scoped' };

export function define(component: Component, top: TopLevel): string[] {
  if (component.autowire) return autowired(component, top);
  const definition = component.value ? valueOf(component, component.value, top) : madeBy(component, top);
  return [`c.set(${json(component.id)}, ${definition});`];
}

function withScope({ scope = 'singleton' }: Component, args: string): string {
  return `${DEFINERS[scope]}(${args})`;
}

function isReference(value: Value): boolean {
  return value.kind === 'id' || value.kind === 'tagged';
}

/** The marker for a value that is one reference. */
function markerFor(value: Value, top: TopLevel): string | undefined {
  return value.kind === 'id' || value.kind === 'tagged'
    ? top.marker(value.kind === 'id' ? 'ref' : 'tagged', json(value.name))
    : undefined;
}

function valueOf(component: Component, value: Value, top: TopLevel): string {
  const isShared = (component.scope ?? 'singleton') === 'singleton';
  const alias = component.scope === undefined ? markerFor(value, top) : undefined;
  if (alias) return alias;
  const closure = new Closure(top, component.id);
  const code = closure.expression(value);
  if (!isShared || partsOf(value).some((part) => part.kind === 'env' || isReference(part)))
    return withScope(component, closure.around(asBody(code)));
  return value.kind === 'func' || value.kind === 'live' ? `c.protect(${code})` : code;
}

function asBody(code: string): string {
  return code.startsWith('{') ? `(${code})` : code;
}

function madeBy(component: Component, top: TopLevel): string {
  const { id, kind, args, injections } = component;
  const binding = top.bind(component.origin);
  const { name, trait } = binding;
  const closure = new Closure(top, id);
  const given = closure.expressions(args ?? []).join(', ');
  const own = kind === 'class' && args === undefined ? `${name}.inject ?? []` : undefined;

  // Handed over as it is, a class takes the same path through the container as one with `static inject`.
  const isTakenAsMeant = kind === 'class' ? trait !== 'function' : trait === 'function' && binding.method === undefined;
  if (isTakenAsMeant && injections.length === 0 && (args ?? []).every(isReference)) {
    if (own && trait === 'decorated') return component.scope ? withScope(component, name) : name;
    return withScope(component, `${name}, ${own ?? list(closure.dependencies)}`);
  }

  const steps = injections.flatMap((injection) => inject(injection, id, binding, closure, top));
  if (own) {
    closure.parameters.push('...own');
    closure.dependencies.push(`...(${own})`);
  }
  const make = kind === 'class' ? `new ${name}(${own ? '...own' : given})` : `${callee(binding)}(${given})`;
  if (steps.length === 0) return withScope(component, closure.around(make));
  const block = (lines: string[]): string =>
    `{\n${[...lines, 'return service;'].map((line) => `    ${line}\n`).join('')}  }`;
  const body =
    kind === 'class'
      ? block([`const service = ${make};`, ...steps])
      : `${top.helper('whenMade')}(${make}, (service) => ${block(steps)})`;
  const isSure = injections.every(
    (step) => !('method' in step) || (kind === 'class' && surelyHas(binding.value, step.method)),
  );
  return withScope(component, closure.around(body, isSure ? undefined : top.helper('mayLackMethod')));
}

function inject(injection: Injection, id: string, binding: Binding, closure: Closure, top: TopLevel): string[] {
  if ('property' in injection)
    return [`${access('service', [injection.property])} = ${closure.expression(injection.value)};`];
  // Only the built service can tell: a method may be a field that its constructor sets.
  const method = access('service', [injection.method]);
  const advice = nearMethod(binding.value, injection.method);
  const about = [id, injection.method, ...(advice ? [advice] : [])].map(json).join(', ');
  return [
    `if (typeof ${method} !== "function") throw ${top.helper('noMethod')}(${about});`,
    `${method}(${closure.expressions(injection.params).join(', ')});`,
  ];
}

/** The injections become a rule on the id. A rule takes constants and markers, so any other value gets a slot. */
function autowired(component: Component, top: TopLevel): string[] {
  const { id, args, injections, scope } = component;
  const { name } = top.bind(component.origin);
  const slots: string[] = [];
  const argument = (value: Value): string => {
    const marker = markerFor(value, top);
    if (marker) return marker;
    const closure = new Closure(top, id);
    const code = closure.expression(value);
    if (value.kind === 'func' || value.kind === 'live' || (value.kind === 'data' && !isObject(value.data))) return code;
    const key = top.names.take(`${id}Argument`);
    slots.push(
      `const ${key} = Symbol(${json(`argument of ${id}`)});`,
      `c.set(${key}, c.factory(${closure.around(asBody(code))})).slot(${key}).lock();`,
    );
    return top.marker('ref', key);
  };

  const rule: [string, string][] = [];
  const properties = injections.flatMap((step): [string, string][] =>
    'property' in step ? [[step.property, argument(step.value)]] : [],
  );
  const calls = injections.flatMap((step) =>
    'method' in step ? list([json(step.method), list(step.params.map(argument))]) : [],
  );
  if (args) rule.push(['args', list(args.map(argument))]);
  if (properties.length > 0) rule.push(['properties', map(properties)]);
  if (calls.length > 0) rule.push(['calls', list(calls)]);
  top.api.add('autowire').add('parameterNames');
  return [
    ...slots,
    `c.set(${json(id)}, ${scope ? withScope(component, name) : name});`,
    // A builder's override may have taken the component's place, and the rule is not meant for that.
    ...(rule.length > 0 ? [`if (c.raw(${json(id)}) === ${name}) wiring.rule(${json(id)}, ${map(rule)});`] : []),
  ];
}
