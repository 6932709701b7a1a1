import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, ROOT } from './support/cli.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

test("the README's example prints what it shows", async () => {
  const [, command, shown] = /`edq-check ([^`]+)` prints:\n\n```text\n([^`]+)```/.exec(read('README.md'));
  expect((await cli(command.split(' '), ROOT)).stdout).toBe(shown);
});

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const anchors = (target) =>
    Array.from(read(target).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = read(page).replace(/```.*?```|(?<!\[)`[^`\n]*`/gs, '');
  const broken = Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)).filter(
    ([, path, anchor]) => {
      const target = path === '' ? page : join(dirname(page), path);
      return !existsSync(join(ROOT, target)) || (anchor !== '' && !anchors(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the architecture page lists the folders of src', () => {
  const listed = Array.from(
    read('docs/architecture.md').matchAll(/^\| `([\w.]+)\/?` +\|/gm),
    ([, name]) => name,
  );
  expect(listed.sort()).toEqual(readdirSync(join(ROOT, 'src')).sort());
});
