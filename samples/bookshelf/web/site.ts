import path from 'node:path';
import express, { type Express, type RequestHandler } from 'express';
import type { ReadOnlyContainer } from 'slotbox';
import { expressScope, type Router } from 'slotbox/http';
import type { Services } from '../services.js';

/** There is no sign-in, so at least keep other web sites from posting forms here through a visitor's browser. */
const guard: RequestHandler = (req, res, next) => {
  res.set(
    'Content-Security-Policy',
    "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; frame-ancestors 'none'",
  );
  const { origin, host } = req.headers;
  if (origin === undefined || origin === `${req.protocol}://${host}`) next();
  else res.status(403).type('text').send('Requests from other sites are refused.');
};

export function createSite(c: ReadOnlyContainer<Services>, router: Router): Express {
  const app = express();
  app.disable('x-powered-by');
  app.use(guard, express.static(path.join(__dirname, 'public')));
  app.use(expressScope(c));
  // Given no `next`, the router is the last handler: it renders the 404 and 500 pages too.
  app.use((req, res) => router.node(req, res));
  return app;
}
