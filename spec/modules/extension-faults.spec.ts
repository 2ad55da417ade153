import { expect } from 'chai';
import { typeId } from 'slotbox/modules';
import { counted, fail, OPTIONAL, quiet, rejected, statuses, thrown } from './support.js';

const ROUTES = {
  'extensions()': (extension) => ({ extensions: () => ({ menu: extension }) }),
  'c.extend': (extension) => ({ install: (c) => c.extend('menu', extension) }),
};

function withMenu(menu, plugin) {
  const { app, errors } = quiet();
  app.add({ id: 'core', services: () => ({ menu }) }).add({ id: 'plugin', ...plugin }, OPTIONAL);
  return { app, errors };
}

for (const [route, moduleOf] of Object.entries(ROUTES)) {
  describe(`an optional module that extends with ${route}`, () => {
    for (const [fault, extension] of Object.entries({
      'returns a number': (menu) => menu.push('b'),
      throws: (menu) => menu.push('b') && fail(),
    })) {
      it(`is rolled back during boot if it ${fault} on plain data`, async () => {
        const { app, errors } = withMenu(['a'], moduleOf(extension));
        app.add(
          {
            id: 'good',
            ...moduleOf((menu) => {
              menu.push('c');
            }),
          },
          OPTIONAL,
        );

        expect((await app.boot()).menu).to.deep.equal(['a', 'c']);
        expect(errors.map(({ module, phase }) => [module, phase])).to.deep.equal([['plugin', 'extend']]);
      });
    }

    it('has a sound extension run once', async () => {
      const extension = counted((menu) => [...menu, 'b']);
      const c = await withMenu(
        ['a'],
        moduleOf((menu) => extension(menu)),
      ).app.boot();

      expect([c.menu, extension.calls]).to.deep.equal([['a', 'b'], 1]);
    });

    it('is named by our own errors on a read', async () => {
      const read = async (extension, restrict = (_slot) => {}) => {
        const { app } = withMenu(() => [], moduleOf(extension));
        const c = await app
          .add({ id: 'last', install: (c) => restrict(c.slot('menu')), extensions: () => ({ menu: (menu) => menu }) })
          .boot();
        return (await rejected(c.getAsync('menu'))).message;
      };

      expect(await read((menu) => menu.push('b'))).to.contain(
        'An extension by module "plugin" turned "menu" into a number',
      );
      expect(await read(async (menu) => menu.push('b'))).to.contain('by module "plugin"');
      expect(await read((_menu, c) => c.missing))
        .to.contain('"missing" is not defined')
        .and.contain('in the extension of "menu" by module "plugin"');
      expect(
        await read(
          () => ({}),
          (slot) => slot.mustBeTypeOf('array'),
        ),
      ).to.contain('Module "plugin" must give');
    });

    it('has its own error pass through a read unchanged, and is named when that fails another module', async () => {
      const boom = new Error('boom');
      const module = moduleOf(() => {
        throw boom;
      });
      const c = await withMenu(() => [], module).app.boot();
      const error = await rejected(
        withMenu(() => [], module)
          .app.add({ id: 'main', run: (c) => c.menu })
          .boot(),
      );

      expect(thrown(() => c.menu))
        .to.equal(boom)
        .and.equal(error.cause)
        .and.include({ message: 'boom' });
      expect(error.message).to.equal(
        'Module "main" failed in the run phase: boom\n  in the extension of "menu" by module "plugin"',
      );
    });
  });
}

describe('the trial of extensions during boot', () => {
  it('runs no factory, and leaves an extension that reads the container to the first read', async () => {
    const item = counted(() => 'built');
    const plugins = [
      {
        extensions: () => ({
          menu: (menu, c) => {
            menu.items.push('b');
            menu.items.push(c.item, c.late);
          },
        }),
      },
      {
        install: (c) =>
          c.extend('menu', (menu) => {
            menu.items.push('b');
            menu.items.push(c.item, c.late);
          }),
      },
    ];
    for (const [earlier, plugin] of plugins.entries()) {
      const { app, errors } = withMenu({ items: [] }, plugin);
      const c = await app
        .add({
          services: () => ({ item }),
          preBoot(c) {
            c.late = 'late';
          },
        })
        .boot();

      expect([item.calls, errors]).to.deep.equal([earlier, []]);
      expect(c.menu.items).to.deep.equal(['b', 'built', 'late']);
    }
  });

  it('changes nested data once, although set-up starts over', async () => {
    const { app } = withMenu(
      { items: [] },
      {
        extensions: () => ({
          menu: (menu) => {
            menu.items.push('b');
          },
        }),
      },
    );
    const c = await app
      .add({ id: 'bad', services: () => ({ n: 1 }), extensions: () => ({ n: fail }) }, OPTIONAL)
      .boot();

    expect([c.menu.items, statuses(app).bad]).to.deep.equal([['b'], 'failed']);
  });
});

describe('a faulty extension by type', () => {
  it('names its module', async () => {
    const failure = async (extension) => {
      const { app } = withMenu(() => [], { extensions: () => ({ [typeId(Array)]: extension }) });
      return (await rejected(app.add({ run: (c) => c.menu }).boot())).message;
    };

    expect(await failure((menu) => menu.push(1))).to.contain('the type Array by module "plugin" turned');
    expect(await failure(fail)).to.contain('broken\n  in the extension of the type Array by module "plugin"');
  });
});
