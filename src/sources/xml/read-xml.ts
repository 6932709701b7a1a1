import { SaxesParser } from 'saxes';
import { type Diagnostic, EdqCheckError } from '../../model/error.js';
import { LIMITS, MIB } from '../../model/limits.js';
import { quote } from '../../model/names.js';
import { toNfc } from '../../model/nfc.js';
import type { ByteWindow } from '../byte-window.js';
import { readText, type WholeText } from '../read-file.js';
import type { XmlElement } from './element.js';

interface OpenElement extends XmlElement {
  readonly attributes: Map<string, string>;
  readonly children: XmlElement[];
  text: string;
}

/** Prefixes need no declaration. A DOCTYPE is passed over, so only XML's five own entities exist. */
export async function readXml(
  window: ByteWindow,
  path: string,
): Promise<{ root: XmlElement; warnings: Diagnostic[] }> {
  await window.fill(LIMITS.xmlBytes + 1);
  if (window.bytes.length > LIMITS.xmlBytes) {
    const message = `${path} is larger than ${LIMITS.xmlBytes / MIB} MiB, the limit for an XML file. Check that it is the right file.`;
    throw new EdqCheckError('xml-too-large', message);
  }
  const { text, warnings } = await decode(window, path);
  return { root: parse(text, path), warnings };
}

export function declaredEncoding(window: ByteWindow): string | undefined {
  const head = window.bytes.toString('latin1', 0, 1024);
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(head)?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return /^(utf-?(16|32)|ucs|unicode)/i.test(declared ?? '') ? undefined : declared;
}

async function decode(window: ByteWindow, path: string): Promise<WholeText> {
  const encoding = declaredEncoding(window);
  try {
    return await readText(window, path, encoding);
  } catch (error) {
    if (!(error instanceof EdqCheckError) || error.code !== 'unknown-encoding') throw error;
    const message = `${path}:1 declares the encoding ${quote(encoding ?? '')}, which is not known. Save the file as UTF-8, and declare that.`;
    throw new EdqCheckError(error.code, message);
  }
}

function parse(text: string, path: string): XmlElement {
  // Pasted XML often has blank lines before its declaration, where XML allows none.
  const start = Math.max(0, text.indexOf('<'));
  const linesBefore = text.slice(0, start).split('\n').length - 1;
  const parser = new SaxesParser({ xmlns: false } as const);
  const placeOf = (line: number): string => `${path}:${linesBefore + line}`;
  const document = newElement('', path);
  const open = [document];
  let closed = document;
  parser.on('opentagstart', ({ name }) => {
    // The parser has read one character past the name, which may have been a line break.
    const element = newElement(name, placeOf(parser.line - (parser.column === 0 ? 1 : 0)));
    if (open.length > LIMITS.depth) throw tooDeep(element.place);
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('attribute', ({ name, value }) => {
    open[open.length - 1].attributes.set(name.toLowerCase(), toNfc(value));
  });
  for (const event of ['text', 'cdata'] as const)
    parser.on(event, (part) => (open[open.length - 1].text += part));
  parser.on('closetag', () => {
    closed = open.pop() ?? document;
    closed.text = toNfc(closed.text);
  });
  parser.on('error', ({ message }) => {
    throw notWellFormed(placeOf(parser.line), message, closed, open[open.length - 1]);
  });
  parser.write(text.slice(start)).close();
  return document.children[0];
}

export function tooDeep(place: string): EdqCheckError {
  const message = `${place} is nested more than ${LIMITS.depth} elements deep, which is the limit. Flatten it.`;
  return new EdqCheckError('too-deep', message);
}

function newElement(name: string, place: string): OpenElement {
  return { name: name.slice(name.indexOf(':') + 1), place, attributes: new Map(), children: [], text: '' };
}

type Placed = Pick<XmlElement, 'name' | 'place'>;

export function notWellFormed(
  place: string,
  message: string,
  closed: Placed,
  current: Placed,
): EdqCheckError {
  const problem = explain(message.replace(/^\d+:\d+: |\.$/g, ''), closed, current);
  return new EdqCheckError('bad-xml', `${place} is not well-formed XML: ${problem}`);
}

function explain(problem: string, closed: Placed, current: Placed): string {
  if (problem.includes('entity'))
    return `${problem}. Write &amp; for an ampersand. Entities from a DOCTYPE are never read: type their text instead.`;
  if (problem === 'unexpected close tag')
    return `<${closed.name}> at ${closed.place} is not closed. Add or correct its end tag.`;
  // A bare ampersand swallows the rest of the file, unless a semicolon follows.
  if (problem.startsWith('unclosed tag'))
    return `the file ends inside <${current.name}> at ${current.place}. Check that the file is whole, and that each ampersand is written &amp;.`;
  return `${problem}. Correct it, or export the file again.`;
}
