/** The JSON Schema of a config. */
import { allTypeNames } from '../../core/internal.js';

const text = (description: string): object => ({ description, type: 'string', minLength: 1 });

/** With `if`, an error is about the form that was written. `anyOf` would complain about both. */
const oneOrList = (description: string, item: object, list: object = {}): object => ({
  description,
  if: { type: 'array' },
  then: { type: 'array', items: item, ...list },
  else: item,
});

const type = oneOrList(
  'The type that the service must have, or a list of which one must match.',
  { enum: allTypeNames() },
  { minItems: 1 },
);
const className = text(
  '"./file#Export", "package#Export", a file for its default export, or a name that an autoloader exports.',
);

const slot = {
  type: 'object',
  required: ['id'],
  additionalProperties: false,
  properties: {
    id: text('The id that these rules are for.'),
    type,
    instanceOf: text('The class or contract that the service must be an instance of, written like "class".'),
    locked: {
      description: 'Refuses replacing, deleting and extending the service, also from a file that imports this one.',
      type: 'boolean',
    },
  },
};

const injection = {
  type: 'object',
  additionalProperties: false,
  minProperties: 1,
  dependencies: { params: ['method'], property: ['value'], value: ['property'] },
  properties: {
    new: { description: 'The arguments of the constructor or the factory.', type: 'array' },
    method: text('A method to call on the new service.'),
    params: { description: 'The arguments of the method.', type: 'array' },
    property: text('A property to set on the new service.'),
    value: { description: 'The value of the property.' },
  },
};

export const KINDS = ['class', 'class_name', 'factory', 'value'] as const;

const component = {
  type: 'object',
  required: ['id'],
  additionalProperties: false,
  oneOf: KINDS.map((kind) => ({ required: [kind] })),
  properties: {
    id: text('The id of the service.'),
    class: className,
    class_name: className,
    factory: text('"./file#function" or "./file#Class.staticMethod". It is called with the "new" arguments.'),
    value: { description: 'The service itself. Directives such as "@env: KEY" work at any depth.' },
    type,
    scope: {
      description: 'Built once (the default), on every read, or once in each scope.',
      enum: ['singleton', 'prototype', 'scoped'],
    },
    tags: oneOrList('The tags under which "@tagged:" lists the service.', text('A tag.')),
    autowire: { description: 'Finds the constructor arguments that "new" does not give.', type: 'boolean' },
    injections: oneOrList(
      'The constructor arguments, and the methods and properties to apply in order.',
      { ...injection, type: ['object', 'null'] },
      { items: injection },
    ),
  },
};

/** Validates every config, and is written to the package for editors. */
export const SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'slotbox config',
  type: 'object',
  additionalProperties: false,
  patternProperties: { '^x-': { description: 'Ignored. A place for YAML anchors and your own notes.' } },
  properties: {
    $schema: text('Tells an editor where this schema is.'),
    version: { description: 'The version of the config format.', const: 1 },
    imports: oneOrList(
      'Other config files, relative to this one. This file wins over them.',
      { type: ['string', 'null'], minLength: 1 },
      { items: text('A config file.') },
    ),
    compiler: {
      type: 'object',
      additionalProperties: false,
      properties: {
        autoloaders: oneOrList('The modules among whose exports a bare class name is found.', text('A module.')),
        vendor_dir: text('A folder in which packages are looked for first.'),
      },
    },
    cache: {
      type: 'object',
      additionalProperties: false,
      properties: {
        root: text('The folder of the cache. The default is node_modules/.cache/slotbox.'),
        filename: { ...text('The name of the cache file, to which ".slotbox.cjs" is added.'), pattern: '^[^/\\\\]*$' },
      },
    },
    slots: { description: 'Restrictions and locks.', type: ['array', 'null'], items: slot },
    components: { description: 'The services.', type: ['array', 'null'], items: component },
  },
};
