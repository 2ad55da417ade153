import fs from 'node:fs';
import { expect } from 'chai';
import { thrown } from '../core/support.js';
import { build, messagesOf, useConfigs, useEnv, withComponents } from './support.js';

describe('directives', () => {
  const project = useConfigs();
  const setEnv = useEnv();
  const projectOf = (value) =>
    project(
      withComponents([
        { id: 'v', value },
        { id: 'one', value: 1 },
      ]),
    );
  const valueOf = (value) => build(projectOf(value))['v'];

  const CASTS: [string, unknown][] = [
    ['int: 24', 24],
    ['int:-7', -7],
    ['int: +007 ', 7],
    ['float: 179.2', 179.2],
    ['float:.5', 0.5],
    ['float: -1E3', -1000],
    ['float: 2', 2],
    ...['yes', 'ON', '1', 'True'].map((word): [string, unknown] => [`bool: ${word}`, true]),
    ...['no', 'Off', '0', 'FALSE', ''].map((word): [string, unknown] => [`bool:${word}`, false]),
    ['json: {"a": [1, null]}', { a: [1, null] }],
    ['json: null', null],
    ['json: "@id: one"', '@id: one'],
    [String.raw`json: {'it\'s': 'a "b" \\', "c'd": 'é\n'}`, { "it's": 'a "b" \\', "c'd": 'é\n' }],
  ];
  const BAD_CASTS = [
    'int: 12abc',
    'int: 1.5',
    'int:',
    'int: 0x10',
    'int: 9007199254740993',
    'float: 1,5',
    'float: 1e999',
    'float: NaN',
    'float:',
    'bool: maybe',
    'json: {a}',
    "json: 'open",
    'json:',
  ];
  const throughEnv = (cast, index) => {
    const [, word, text] = /^(\w+):(.*)$/.exec(cast)!;
    setEnv({ [`SLOTBOX_${index}`]: text });
    return `@${word}: @env: SLOTBOX_${index}`;
  };

  it('cast text, and cast a variable in the same way', () => {
    const expected = CASTS.map(([, value]) => value);
    expect(valueOf(CASTS.map(([cast]) => `@${cast}`))).to.deep.equal(expected);
    expect(valueOf(CASTS.map(([cast], index) => throughEnv(cast, index)))).to.deep.equal(expected);
  });

  it('refuse what does not fit the cast', () => {
    const messages = messagesOf(projectOf(BAD_CASTS.map((cast) => `@${cast}`)));
    expect(messages.map((message) => message.split(' must give ')[0])).to.deep.equal(
      BAD_CASTS.map((cast) => JSON.stringify(`@${cast}`)),
    );
    const c = build(
      project(withComponents(BAD_CASTS.map((cast, index) => ({ id: cast, value: throughEnv(cast, index) })))),
    );
    for (const cast of BAD_CASTS) expect(thrown(() => c.get(cast), 'INVALID_ENV').id).to.equal(cast);
  });

  it('work at any depth, but not in keys', () => {
    expect(valueOf({ '@id: one': [{ deep: ['@id:one', '@id : one', '@int:2'] }] })).to.deep.equal({
      '@id: one': [{ deep: [1, 1, 2] }],
    });
  });

  it('leave other text alone, and @@ escapes', () => {
    const plain = ['@scope/package', 'a@b.c', '@', '@id', ' @id: one', '@scope/a:b', '@ada : hello', '@2: x'];
    expect(valueOf([...plain, '@@id: one', '@@@x'])).to.deep.equal([...plain, '@id: one', '@@x']);
  });

  it('suggest a known one for an unknown one', () => {
    expect(messagesOf(projectOf(['@flaot: 1', '@ID: one', '@service: one', '@id:']))).to.deep.equal([
      'Unknown directive "@flaot:". Did you mean "@float:"? For plain text, write "@@flaot:".',
      'Unknown directive "@ID:". Did you mean "@id:"? For plain text, write "@@ID:".',
      'Unknown directive "@service:". The directives are @id, @tagged, @int, @float, @bool, @json, @func, @env. For plain text, write "@@service:".',
      '"@id:" needs an id after it.',
    ]);
  });

  describe('@func', () => {
    it('gives the function itself', async () => {
      expect(valueOf('@func: (a) => a + 1')(1)).to.equal(2);
      const [classic, later, lines] = valueOf([
        '@func:function Named() { return this; };',
        '@func: async () => 3 // three',
        '@func: () => `a\n  b`',
      ]);
      expect([classic(), await later(), lines()]).to.deep.equal([undefined, 3, 'a\n  b']);
    });

    it('sees the globals, and not the container or the classes', () => {
      const components = [
        { id: 'url', class: './u.js#URL' },
        { id: 'v', value: ['@id: url', '@func: () => [typeof c, typeof $url, URL]'] },
      ];
      expect(
        build(project({ ...withComponents(components), 'u.js': 'exports.URL = class {};' }))['v'][1](),
      ).to.deep.equal(['undefined', 'undefined', URL]);
    });

    it('is refused at compile time unless it is one function', () => {
      const bad = [
        '(a) => {',
        '42',
        '',
        'process.exit(1)',
        '() => 1); (process.exit(1)',
        '() => 1, process.exit(1)',
        '(() => 1)()',
        '() => import.meta.url',
        '() => { with (a) {} }',
        'class {}',
      ];
      const messages = messagesOf(projectOf(bad.map((text) => `@func: ${text}`)));
      expect(messages.filter((message) => message.startsWith('"@func:" takes one function'))).to.have.length(
        bad.length,
      );
    });
  });

  describe('@env', () => {
    it('is read when the service is built, and is never stored', () => {
      setEnv({ SLOTBOX_SECRET: 'first-secret' });
      const p = projectOf('@env: SLOTBOX_SECRET');
      const c = build(p);
      setEnv({ SLOTBOX_SECRET: ' @id: one' });
      expect(c['v']).to.equal(' @id: one');
      const [name] = fs.readdirSync(p.path('node_modules/.cache/slotbox'));
      expect(p.read(`node_modules/.cache/slotbox/${name}`))
        .to.contain('SLOTBOX_SECRET')
        .and.not.to.contain('first-secret');
    });

    it('takes its default only if the variable is unset', () => {
      setEnv({ SLOTBOX_EMPTY: '' });
      const texts = [
        '@env: SLOTBOX_EMPTY ?? a',
        '@env:SLOTBOX_UNSET??a ?? b',
        '@env: SLOTBOX_UNSET ??',
        '@int: @env: SLOTBOX_UNSET ?? 80',
        '@env: toString ?? @@x',
      ];
      expect(valueOf(texts)).to.deep.equal(['', 'a ?? b', '', 80, '@x']);
    });

    it('names the component and the variable, but not its content', () => {
      expect(thrown(() => valueOf('@env: SLOTBOX_UNSET'), 'ENV_NOT_SET').message).to.contain(
        'Component "v" needs the environment variable SLOTBOX_UNSET.',
      );
      setEnv({ SLOTBOX_PORT: 'hunter2' });
      expect(thrown(() => valueOf('@int: @env: SLOTBOX_PORT'), 'INVALID_ENV').message)
        .to.contain('SLOTBOX_PORT to be a whole number')
        .and.not.to.contain('hunter2');
    });

    it('has its name and default checked at compile time', () => {
      const messages = messagesOf(
        projectOf(['@env:', '@env: A || b', '@env: $HOME', '@int: @env: A ?? x', '@env: A ?? @int: 1']),
      );
      expect(
        messages.map((message) => /names no variable|must be a whole number|is plain text/.exec(message)?.[0]),
      ).to.deep.equal([
        'names no variable',
        'names no variable',
        'names no variable',
        'must be a whole number',
        'is plain text',
      ]);
    });
  });
});
