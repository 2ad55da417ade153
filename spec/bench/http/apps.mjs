// The same endpoint three ways. Each reads a shared catalogue and makes one object for the request.
import express from 'express';

class Books {
  async find(id) {
    return { id: Number(id), title: 'The Hobbit', author: 'J. R. R. Tolkien' };
  }
}

class Visitor {
  constructor(request) {
    this.name = request.headers['x-visitor'];
  }
}

async function slotbox() {
  const { Container } = await import('../../../dist/cjs/index.js');
  const { createRouter, expressScope } = await import('../../../dist/cjs/http/index.js');
  class BookController {
    static inject = ['books', 'visitor'];
    constructor(books, visitor) {
      this.books = books;
      this.visitor = visitor;
    }
    async viewActionGet(id) {
      return [{ book: await this.books.find(id), visitor: this.visitor.name }];
    }
  }
  const c = new Container({ books: Books });
  c['visitor'] = c.scoped(Visitor, ['request']);
  return express().use(expressScope(c), createRouter(c, [{ mount: 'books', handler: BookController }]).node);
}

export const apps = {
  express() {
    const books = new Books();
    return express().get('/books/view/:id', async (req, res) => {
      const visitor = new Visitor(req);
      res.json({ book: await books.find(req.params.id), visitor: visitor.name });
    });
  },

  scoped: slotbox,

  async awilix() {
    const { asClass, asFunction, asValue, createContainer } = await import('awilix');
    const { makeInvoker, scopePerRequest } = await import('awilix-express');
    class BookController {
      constructor({ books, visitor }) {
        this.books = books;
        this.visitor = visitor;
      }
      async view(req, res) {
        res.json({ book: await this.books.find(req.params.id), visitor: this.visitor.name });
      }
    }
    const container = createContainer().register({
      books: asClass(Books).singleton(),
      visitor: asFunction(({ request }) => new Visitor(request)).scoped(),
    });
    const registerRequest = (req, _res, next) => {
      req.container.register('request', asValue(req));
      next();
    };
    return express()
      .use(scopePerRequest(container), registerRequest)
      .get('/books/view/:id', makeInvoker(BookController)('view'));
  },
};
