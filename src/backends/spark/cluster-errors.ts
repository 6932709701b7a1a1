import { EdqCheckError } from '../../model/error.js';
import { SqlError } from '../connection.js';
import { locationOf } from './locations.js';

/** Whether the error ends only this input, rather than the run. */
export function isOfInput(error: unknown): error is EdqCheckError {
  return error instanceof EdqCheckError && !/^(spark-|stopped)/.test(error.code);
}

export function unreadableInCluster(name: string, error: unknown): unknown {
  if (!(error instanceof SqlError)) return error;
  return new EdqCheckError(
    'unreadable-file',
    `Spark cannot read ${name}: ${inOurWords(name, error.message)}`,
  );
}

/** Spark's own words often name no cause, or advise SQL that the user never wrote. */
function inOurWords(name: string, said: string): string {
  if (said.includes('PATH_NOT_FOUND'))
    return `there is no such file at ${locationOf(name)}. Give a path or URI that every machine of the cluster can read.`;
  if (said.includes('TABLE_OR_VIEW_NOT_FOUND'))
    return 'its catalog has no such table or view. Check the spelling, and give the schema too, as in table:sales.orders.';
  const [, withColon] =
    /(?:Relative path in absolute URI: |reading file \S*\/)([^/]*:[^/]*?)\.?$/.exec(said) ?? [];
  if (withColon !== undefined)
    return `it cannot open a file with a colon in its name (${withColon}). Rename that file.`;
  if (said.includes('No FileSystem for scheme'))
    return `the cluster has no driver for this kind of URI (${said}). Check how it starts: S3, for one, is s3a://.`;
  const [, type] = /Illegal Parquet type: (.*)\./.exec(said) ?? [];
  if (type !== undefined)
    return `a column is of the Parquet type ${type}, which Spark lacks. Save it as text or as a timestamp in microseconds, or leave out --engine.`;
  // The second is all that Spark says when it cannot read the footer of a Parquet file.
  if (/FAILED_READ_FILE\.(NO_HINT|CANNOT_READ_FILE_FOOTER)|thrown in awaitResult:$/.test(said)) {
    const [, file = 'it'] = /reading file (\S+)\./.exec(said) ?? [];
    const padding = /\.gz$/i.test(file)
      ? ' Nor can Spark read gzip with zero padding: for that, leave out --engine.'
      : '';
    return `${file} is damaged or cut short, is not what its ending says, or is closed to the executors. Copy or export it again, or check who may read it.${padding}`;
  }
  return said;
}

export function failedInCluster(name: string, error: SqlError): EdqCheckError {
  return new EdqCheckError('spark-failed', `Spark could not check ${name}. It said: ${error.message}`);
}

/** `message` ends in advice and a comma. */
export function notForSpark(message: string): EdqCheckError {
  return new EdqCheckError('not-for-spark', `${message} or leave out --engine to check it on this machine.`);
}
