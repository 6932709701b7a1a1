import { EdqCheckError } from '../../../model/error.js';

/** Spark Connect's connection string: `sc://host:port/;name=value;…`. */
export interface SparkAddress {
  /** `host:port`. No other part may ever be shown. */
  readonly endpoint: string;
  readonly usesTls: boolean;
  readonly token: string | undefined;
  readonly userId: string;
  readonly userAgent: string;
  /** Any other parameter goes with each call. */
  readonly headers: readonly (readonly [string, string])[];
}

const FORM = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?\/?(?:;(.*))?$/i;
const OWN_PARAMETERS = ['use_ssl', 'token', 'user_id', 'user_agent', 'grpc_max_message_size'];

export function isSparkAddress(engine: string | undefined): engine is `sc:${string}` {
  return engine !== undefined && /^sc:/i.test(engine);
}

export function parseAddress(text: string): SparkAddress {
  const [, host, port = '15002', rest = ''] = FORM.exec(text) ?? [];
  if (host === undefined || Number(port) < 1 || Number(port) > 65_535) throw faulty('cannot be read');
  const parameters = new Map(rest.split(';').filter(Boolean).map(parseParameter));
  if (parameters.has('session_id')) throw faulty('has a session_id, but each run needs a session of its own');
  const tls = parameters.get('use_ssl')?.toLowerCase() ?? 'false';
  if (tls !== 'true' && tls !== 'false') throw faulty('has a use_ssl that is neither true nor false');
  const token = parameters.get('token') ?? (process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined);
  const headers = [...parameters].filter(([name]) => !OWN_PARAMETERS.includes(name));
  if ([token ?? 'none', ...headers.map(([, value]) => value)].some((value) => !/^[ -~]+$/.test(value)))
    throw faulty('has a token or other parameter that is empty or not plain ASCII');
  return {
    endpoint: `${host}:${port}`,
    // As in Spark's own clients, a token leaves this machine only encrypted.
    usesTls: tls === 'true' || (token !== undefined && !/^(localhost|127\.0\.0\.1|\[::1\])$/i.test(host)),
    token,
    userId: parameters.get('user_id') ?? 'edq-check',
    userAgent: parameters.get('user_agent') ?? 'edq-check',
    headers,
  };
}

function parseParameter(text: string): [string, string] {
  const [, name, value] = /^([\w.-]+)(?<!-bin)=(.*)$/i.exec(text) ?? [];
  if (name === undefined) throw faulty('has a parameter that is not written as name=value');
  try {
    return [name.toLowerCase(), decodeURIComponent(value)];
  } catch {
    throw faulty('has a % that is not written as %25');
  }
}

function faulty(problem: string): EdqCheckError {
  return new EdqCheckError(
    'bad-option',
    `The Spark address in --engine ${problem}. Write it as sc://host:15002, or in quotes as "sc://host:443/;use_ssl=true;token=…".`,
  );
}
