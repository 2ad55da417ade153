// Runs the two programs of docs/starting-and-stopping.md, as they stand there, against a PostgreSQL server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { Client } from 'pg';
import { blocksOf } from '../support/markdown.js';
import { root, useProjects } from '../support/project.js';

const ids = Array.from({ length: 100 }, (_, i) => String(i));
const SCHEMA = 'slotbox_sigterm';
const blocks = blocksOf(fs.readFileSync(path.join(root, 'docs/starting-and-stopping.md'), 'utf8'));

for (const file of ['server.mjs', 'fastify-server.mjs']) {
  describe(`${file} of the docs`, () => {
    const project = useProjects();
    let child;
    afterEach(() => child.kill('SIGKILL'));

    function launch(databaseUrl) {
      const folder = project({ [file]: blocks.find(({ flags }) => flags.includes(`file=${file}`))!.code, log: '' });
      const env = {
        ...process.env,
        PORT: '0',
        LOG_FILE: folder.path('log'),
        DATABASE_URL: databaseUrl,
        PGOPTIONS: `-c search_path=${SCHEMA}`,
      };
      child = spawn(process.execPath, [file], { cwd: folder.dir, env });
      const lines = (start) =>
        folder
          .read('log')
          .split('\n')
          .filter((line) => line.startsWith(start));
      return { lines, exit: once(child, 'exit'), errors: child.stderr.toArray().then((chunks) => chunks.join('')) };
    }

    const databaseUrl = () =>
      process.env.SLOTBOX_TEST_POSTGRES_URL ?? expect.fail('Set SLOTBOX_TEST_POSTGRES_URL to a throw-away database.');

    it('answers 100 requests in flight at SIGTERM, loses no log line, closes the pool once and exits by itself', async () => {
      const { lines, exit, errors } = launch(databaseUrl());
      const port = Number(String((await once(child.stdout, 'data'))[0]));
      // No request can end until the signal has been sent.
      const blocker = new Client(databaseUrl());
      await blocker.connect();
      await blocker.query(`create schema if not exists ${SCHEMA}; set search_path = ${SCHEMA}`);
      await blocker.query('create table if not exists orders as select generate_series(0, 99)::text as id');
      await blocker.query('begin; lock table orders');
      let answered = 0;
      const answers = ids.map(async (id) => {
        const body = await (await fetch(`http://127.0.0.1:${port}/orders/${id}`)).json();
        answered++;
        return body;
      });
      try {
        while (lines('asked for').length < ids.length && child.exitCode === null) await sleep(5);
        expect(answered).to.equal(0);
        child.kill('SIGTERM');
      } finally {
        await blocker.end();
      }

      expect(await Promise.all(answers)).to.eql(ids.map((id) => ({ id })));
      expect([await exit, await errors]).to.eql([[0, null], '']);
      expect(lines('audited')).to.have.members(ids.map((id) => `audited ${id}`));
      expect([lines('pool closed'), lines('').at(-2)]).to.eql([['pool closed'], 'pool closed']);
    });

    it('fails when it starts if the database is not there, and never listens', async () => {
      const url = new URL(databaseUrl());
      url.pathname = '/no_such_database';
      const { exit, errors } = launch(url.href);
      expect([await child.stdout.toArray(), await exit]).to.eql([[], [1, null]]);
      expect(await errors).to.include('"no_such_database" does not exist');
    });
  });
}
