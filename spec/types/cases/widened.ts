// What a definition gives has the type that it would have outside a module, so that a fake can take its place.
import { defineModule, ModularContainerBuilder, ref } from 'slotbox';
import { typeOf } from './support.js';

const mail = defineModule('mail')
  .share({
    text: 'a',
    flag: true,
    mode: 'dev' as const,
    count: () => 1,
    value: { send: () => 'sent' },
    mail: () => ({
      send(_to: string) {
        return 'sent';
      },
    }),
    nested: () => ({ size: 1, inner: { size: () => 1, isOpen: () => true } }),
    later: async () => ({ send: async () => 'sent' }),
    format: () => () => 'text',
    exact: () => ({ send: () => 'sent' as const, state: (): 'on' | 'off' => 'on' }),
  })
  .share({ reader: (c) => ({ text: c.text, send: () => 'sent' }) })
  .share({ alias: ref('text'), besideAlias: () => ({ send: () => 'sent' }), port: 80 })
  .factory({ fresh: () => ({ send: () => 'sent' }), freshReader: (c) => ({ text: c.text, size: () => 1 }) })
  .factory({ freshAlias: ref('text'), freshBesideAlias: () => ({ send: () => 'sent' }) })
  .scoped({ each: () => ({ send: () => 'sent' }), eachReader: async (c) => ({ text: c.text, size: () => 1 }) })
  .scoped({ eachAlias: ref('text'), eachBesideAlias: () => ({ send: () => 'sent' }) });

const builder = new ModularContainerBuilder([mail]);
const c = builder.build().createScope();

typeOf(c.text).is<string>();
typeOf(c.flag).is<boolean>();
typeOf(c.port).is<number>();
typeOf(c.count).is<number>();
typeOf(c.value).is<{ send: () => string }>();
typeOf(c.mail.send('ann')).is<string>();
typeOf(c.nested).is<{ size: number; inner: { size: () => number; isOpen: () => boolean } }>();
typeOf(c.later).is<Promise<{ send: () => Promise<string> }>>();
typeOf(c.format).is<() => string>();
typeOf(c.reader).is<{ text: string; send: () => string }>();
typeOf(c.besideAlias).is<{ send: () => string }>();
typeOf(c.fresh).is<{ send: () => string }>();
typeOf(c.freshReader).is<{ text: string; size: () => number }>();
typeOf(c.freshBesideAlias).is<{ send: () => string }>();
typeOf(c.each).is<{ send: () => string }>();
typeOf(c.eachReader).is<Promise<{ text: string; size: () => number }>>();
typeOf(c.eachBesideAlias).is<{ send: () => string }>();
builder.override('mail', { send: (_to: string) => 'fake' });

// A literal type that was asked for stays.
typeOf(c.mode).is<'dev'>();
typeOf(c.exact).is<{ send: () => 'sent'; state: () => 'on' | 'off' }>();

// @ts-expect-error a list holds no definitions by id
mail.share([() => 1]);
