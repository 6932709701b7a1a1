import { memoryPages, validateXML } from 'xmllint-wasm';
import type { XmlSchema } from '../contract/contract.js';
import { EdqCheckError } from '../../../model/error.js';
import { readWholeFile } from '../../../sources/read-file.js';

const DOCUMENT = 'submission';
const FOLDER = 'rules/';
const SCHEMA_DOES_NOT_COMPILE = 5;

/** The first thing that the schema does not allow. The validator sees only the files that it is handed. */
export async function schemaViolation(
  schema: XmlSchema,
  file: { readonly name: string; readonly path: string },
): Promise<{ line: number | null; detail: string } | undefined> {
  const files = schema.files.map(({ name, bytes }) => ({ fileName: FOLDER + name, contents: bytes }));
  const { valid, errors } = await validateXML({
    xml: { fileName: DOCUMENT, contents: await readWholeFile(file.path) },
    schema: files[0],
    preload: files.slice(1),
    stream: true,
    maxMemoryPages: memoryPages.GiB,
    // Each name starts with the folder, so none can be taken for an option.
    disableFileNameValidation: true,
  }).catch((error: Error & { code?: unknown }) => {
    const reason = error.message.split('\n')[0].replace(/^\/?rules\//, '');
    throw error.code === SCHEMA_DOES_NOT_COMPILE
      ? new EdqCheckError(
          'faulty-xsd',
          `${file.name} was not checked, as ${schema.path} is not a valid XML schema. Correct it: ${reason}`,
        )
      : new EdqCheckError('bad-xml', `${file.name} could not be checked against ${schema.path}: ${reason}`);
  });
  if (valid) return undefined;
  const first = errors.find(({ loc }) => loc?.fileName === DOCUMENT) ?? errors.at(0);
  const detail = first?.message.replace(/^.*?Schemas validity error : /, '') ?? '';
  return { line: first?.loc?.lineNumber ?? null, detail };
}
