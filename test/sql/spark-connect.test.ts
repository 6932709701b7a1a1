import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ServerCredentials, status } from '@grpc/grpc-js';
import { expect, test, vi } from 'vitest';
import { allRows } from '../../dist/backends/connection.js';
import { parseAddress } from '../../dist/backends/spark/client/address.js';
import { SparkConnection } from '../../dist/backends/spark/client/spark-connection.js';
import { cli, folder, start } from '../support/cli.js';
import { ruleRow, workbook } from '../support/rules.js';
import { batch, COMPLETE, mockSpark } from './mock-spark.js';

const TOKEN = 'hunter2';
const FILES = {
  'data.csv': 'a\n1\n',
  'rules.xlsx': workbook({ Rules: [ruleRow(1, 'a', ['Fail'])], Checks: [['Check Name', 'Check Type']] }),
};
const command = (engine) => ['-r', 'rules.xlsx', '--errors', 'found.csv', '--engine', engine, 'data.csv'];

async function query({ address }) {
  const connection = await SparkConnection.open(address);
  return allRows(connection, 'SELECT 1').finally(() => connection.close());
}

const sending =
  (...responses) =>
  (call) => {
    responses.forEach((response) => call.write(response));
    call.end();
  };

test.each([
  ['sc://host', { endpoint: 'host:15002', usesTls: false }],
  ['sc://[::1]:1/;token=a%3Bb=', { endpoint: '[::1]:1', usesTls: false, token: 'a;b=' }],
  ['sc://host:443/;token=a', { usesTls: true }],
  [
    'sc://host/;use_ssl=True;user_id=me;x-cluster=7',
    { usesTls: true, userId: 'me', headers: [['x-cluster', '7']] },
  ],
])('the address %s', (text, parts) => expect(parseAddress(text)).toMatchObject(parts));

test('a result is taken up again where it ended or broke, and chunks are put together', async () => {
  const { arrowBatch } = batch('', ['\uFEFFb', null], { startOffset: 1, chunkCount: 2 });
  const chunk = (chunkIndex, data) => ({
    responseId: `chunk${chunkIndex}`,
    arrowBatch: { ...arrowBatch, chunkIndex, data },
  });
  const turns = [
    sending(batch('one', ['a'])),
    (call) => call.emit('error', { code: status.UNAVAILABLE, details: 'gone' }),
    sending(chunk(0, arrowBatch.data.subarray(0, 99))),
    sending(chunk(1, arrowBatch.data.subarray(99)), COMPLETE),
  ];
  const mock = await mockSpark((call) => turns.shift()(call));
  expect(await query(mock)).toEqual([['a'], ['\uFEFFb'], [null]]);
  const requests = (name) => mock.calls.filter(({ method }) => method === name).map(({ request }) => request);
  expect(requests('ReattachExecute').map((request) => request.lastResponseId)).toEqual([
    'one',
    'one',
    'chunk0',
  ]);
  expect(requests('ExecutePlan')).toMatchObject([{ serverSessionId: 'first' }]);
  expect(requests('ReleaseExecute').at(-1)).toMatchObject({ all: {} });
  expect(requests('ReleaseSession')).toHaveLength(1);
});

test.each([{ rowCount: 2 }, { startOffset: 1 }, { chunkCount: 2 }])(
  'rows that are missing: %o',
  async (fault) => {
    const mock = await mockSpark(sending(batch('one', ['a'], fault), COMPLETE));
    await expect(query(mock)).rejects.toMatchObject({ code: 'spark-lost' });
  },
);

test('a server that is lost, and then cannot be reached, leaves no file', async () => {
  const mock = await mockSpark(() => mock.stop());
  const path = folder(FILES);
  for (const words of ['was lost', 'Cannot reach Spark']) {
    const { exit, stderr } = await cli(command(mock.address), path);
    expect([exit, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(readdirSync(path).sort()).toEqual(Object.keys(FILES));
  }
});

test('a server without TLS is told from one that is not there', async () => {
  const { address } = await mockSpark(() => undefined);
  await expect(SparkConnection.open(`${address}/;use_ssl=true`)).rejects.toThrow('does not use TLS');
});

test('Ctrl-C interrupts the job and releases the session', async () => {
  const mock = await mockSpark(() => undefined);
  const { child, done } = start(command(mock.address), folder(FILES));
  const methods = () => mock.calls.map(({ method }) => method);
  await vi.waitFor(() => expect(methods()).toContain('ExecutePlan'), 30_000);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ exit: 2, stderr: expect.stringContaining('was stopped') });
  expect(methods()).toEqual(expect.arrayContaining(['Interrupt', 'ReleaseSession']));
});

test.runIf(spawnSync('openssl', ['version']).status === 0)(
  'a token goes only to a trusted server, and is never shown',
  async () => {
    const path = folder(FILES);
    const request =
      'req -x509 -newkey rsa:2048 -nodes -keyout key -out cert -subj /CN=localhost -addext subjectAltName=DNS:localhost';
    spawnSync('openssl', request.split(' '), { cwd: path });
    const [private_key, cert_chain] = ['key', 'cert'].map((name) => readFileSync(join(path, name)));
    const mock = await mockSpark(
      (call) => call.emit('error', { code: status.UNAUTHENTICATED, details: `${TOKEN} has expired` }),
      ServerCredentials.createSsl(null, [{ private_key, cert_chain }]),
    );
    const args = command(`${mock.address.replace('127.0.0.1', 'localhost')}/;use_ssl=true;token=${TOKEN}`);
    const trusting = (file, words = args) =>
      cli(words, path, { env: { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: file } });
    expect((await cli(args, path)).stderr).toMatch(/Cannot reach Spark.*private authority/);
    expect((await trusting('absent')).stderr).toContain('Cannot read absent');
    const byNumber = await trusting('cert', command(`${mock.address}/;use_ssl=true`));
    expect(byNumber.stderr).toMatch(/^Error: Cannot reach Spark.*127.0.0.1 is not in the cert/);
    expect(mock.calls).toEqual([]);
    const { exit, stderr } = await trusting('cert');
    expect([exit, stderr]).toEqual([2, expect.stringContaining('refused access (… has expired)')]);
    expect(mock.calls[0].headers.authorization).toBe(`Bearer ${TOKEN}`);
  },
);

test.each([
  ['--engine', `spark://host/;token=${TOKEN}`],
  ['--engine', `sc:/host/;token=${TOKEN}`],
  ['--engine', `sc://host/;token:${TOKEN}`],
  [`--enigne=sc://host/;token=${TOKEN}`],
  ['--engine', 'interpreter', `sc://host/;token=${TOKEN}`],
])('a mistyped address does not show its token: %s %s', async (...words) => {
  const { exit, stdout, stderr } = await cli(['-r', 'rules.xlsx', ...words, 'data.csv'], folder(FILES));
  expect([exit, (stdout + stderr).includes(TOKEN)]).toEqual([2, false]);
});

test('the SQL for Spark is printed without a cluster', async () => {
  const { exit, stdout } = await cli(
    ['sql', '-r', 'rules.xlsx', '--dialect', 'spark', 'data.csv'],
    folder(FILES),
  );
  expect([exit, stdout]).toEqual([0, expect.stringContaining('CREATE OR REPLACE TEMP VIEW `__records`')]);
});
