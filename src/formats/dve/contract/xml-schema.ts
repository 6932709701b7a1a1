import { readFile, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join, posix, relative, sep } from 'node:path';
import type { XmlSchema } from './contract.js';
import { quote } from '../../../model/names.js';
import type { JsonNode } from '../json-node.js';

const COMMENT_OR_REFERENCE =
  /<!--.*?-->|<(?:[\w.-]+:)?(?:include|import|redefine)\s[^<>]*?schemaLocation\s*=\s*["']([^"'<>]*)/gs;

/** Gathers the schema and all that it refers to, which must lie in or under the folder of the rules. */
export async function readXmlSchema(options: JsonNode, filesRead: string[]): Promise<XmlSchema | null> {
  const node = options.get('xsd_location');
  const location = node.text();
  if (location === undefined) return null;
  const folder = dirname(node.file);
  const names = new Set([posix.normalize(isAbsolute(location) ? relative(folder, location) : location)]);
  const files: XmlSchema['files'][number][] = [];
  for (const name of names) {
    const bytes = await readInside(folder, name);
    if (bytes === undefined) {
      const advice =
        'Keep the schema, and each that it includes or imports, in or under the folder of the dischema.';
      node.fault('missing-file', `The XML schema ${quote(name)} cannot be read from there. ${advice}`);
      continue;
    }
    files.push({ name, bytes });
    filesRead.push(join(folder, name));
    for (const [, target] of bytes
      .toString(bytes[0] === 0xff ? 'utf16le' : 'utf8')
      .matchAll(COMMENT_OR_REFERENCE)) {
      if (target)
        names.add(
          /^(\w+:|\/)/.test(target) ? target : posix.join(posix.dirname(name), target.replaceAll('%20', ' ')),
        );
    }
  }
  return {
    path: join(folder, location),
    files,
    code: options.get('xsd_error_code').text() ?? 'XsdValidation',
    message: options.get('xsd_error_message').text() ?? 'The file does not follow its XML schema',
  };
}

async function readInside(folder: string, name: string): Promise<Buffer | undefined> {
  try {
    const path = await realpath(join(folder, name));
    const way = relative(await realpath(folder), path);
    return way.split(sep)[0] === '..' || isAbsolute(way) ? undefined : await readFile(path);
  } catch {
    return undefined;
  }
}
