import { randomUUID } from 'node:crypto';
import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import {
  type ChannelCredentials,
  type ChannelOptions,
  Client,
  type ClientReadableStream,
  credentials,
  Metadata,
  type ServiceError,
  status,
} from '@grpc/grpc-js';
import { EdqCheckError } from '../../../model/error.js';
import { MIB } from '../../../model/limits.js';
import { SqlError } from '../../connection.js';
import type { SparkAddress } from './address.js';
import { decode, encode, type MessageName, type Response } from './messages.js';

/** gRPC reads this variable itself. */
const AUTHORITY = 'GRPC_DEFAULT_SSL_ROOTS_FILE_PATH';

const SERVICE = '/spark.connect.SparkConnectService/';
const INTERRUPT_ALL = 1;
const CONNECT_MILLISECONDS = 10_000;
/** The first session of a server takes long to set up. */
const OPEN_MILLISECONDS = 60_000;
const RELEASE_MILLISECONDS = 2000;

const CHANNEL = {
  'grpc.max_receive_message_length': 128 * MIB,
  'grpc.max_metadata_size': MIB,
  // Notices a server that vanishes without a word. Servers refuse more frequent pings unless they are sending.
  'grpc.keepalive_time_ms': 60_000,
  'grpc.keepalive_timeout_ms': 20_000,
  'grpc.initial_reconnect_backoff_ms': 200,
  'grpc.max_reconnect_backoff_ms': 1000,
  'grpc.use_local_subchannel_pool': 1,
};

/** The calls of one session on a Spark Connect server. */
export class Session {
  private readonly client: Client;
  private readonly metadata = new Metadata();
  private readonly streams = new Set<ClientReadableStream<Response>>();
  /** With the server's own id for the session, a server that has restarted refuses it rather than start afresh. */
  private caller: object;
  private isOpen = false;
  private isClosed = false;

  constructor(private readonly address: SparkAddress) {
    const { token, userId, userAgent, headers } = address;
    this.client = openClient(address, CHANNEL);
    for (const [name, value] of headers) this.metadata.set(name, value);
    if (token !== undefined) this.metadata.set('authorization', `Bearer ${token}`);
    this.caller = { sessionId: randomUUID(), userContext: { userId }, clientType: userAgent };
  }

  async open(settings: Readonly<Record<string, string>>): Promise<void> {
    const pairs = Object.entries(settings).map(([key, value]) => ({ key, value }));
    // A refused connection fails the call at once, but one that is never answered would wait for its deadline.
    const unanswered = new Promise<never>((_, reject) =>
      this.client.waitForReady(Date.now() + CONNECT_MILLISECONDS, (error) => {
        if (error) reject(Object.assign(error, { code: status.UNAVAILABLE, details: 'it does not answer' }));
      }),
    );
    try {
      const call = this.call(
        'Config',
        { operation: { set: { pairs } } },
        OPEN_MILLISECONDS,
        'ConfigResponse',
      );
      this.caller = { ...this.caller, ...(await Promise.race([call, unanswered])) };
      this.isOpen = true;
    } catch (error) {
      throw this.explain(error);
    }
  }

  stream(method: 'ExecutePlan' | 'ReattachExecute', request: object): ClientReadableStream<Response> {
    if (this.isClosed) throw this.explain(undefined);
    const stream = this.client.makeServerStreamRequest<object, Response>(
      SERVICE + method,
      (message) => encode(method, message),
      (bytes) => decode('Response', bytes),
      { ...this.caller, ...request },
      this.metadata,
    );
    this.streams.add(stream);
    // Whoever reads the stream meets its error. Cancelling it gives another, which nobody waits for.
    return stream.on('error', () => undefined).on('status', () => this.streams.delete(stream));
  }

  /** Nothing depends on the answer: the server frees by itself, in time, whatever it is not told to. */
  async release(method: 'ReleaseExecute' | 'Interrupt' | 'ReleaseSession', request: object): Promise<void> {
    await this.call(method, request, RELEASE_MILLISECONDS, 'Empty').catch(() => undefined);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    const wasBusy = this.streams.size > 0;
    for (const stream of this.streams) stream.cancel();
    if (wasBusy) await this.release('Interrupt', { interruptType: INTERRUPT_ALL });
    if (this.isOpen) await this.release('ReleaseSession', {});
    this.client.close();
  }

  explain(error: unknown): unknown {
    if (this.isClosed)
      return new EdqCheckError('stopped', 'The run was stopped before it finished, and wrote no file.');
    const { code, details } = error as Partial<ServiceError>;
    if (details === undefined) return error;
    const { endpoint, token } = this.address;
    const said = plainMessage(token === undefined ? details : details.replaceAll(token, '…'));
    if (code === status.UNAUTHENTICATED || code === status.PERMISSION_DENIED) {
      const message = `The Spark server at ${endpoint} refused access (${said}). Check the token in --engine.`;
      return new EdqCheckError('spark-refused', message);
    }
    if (!this.isOpen) {
      const message = `Cannot reach Spark at ${endpoint} ${whyUnreachable(said)}`;
      return new EdqCheckError('spark-unreachable', message);
    }
    if (
      isBrokenLink(error) ||
      /INVALID_HANDLE|OPERATION_CANCELED|SparkContext|CHECKPOINT_RDD_BLOCK/.test(said)
    ) {
      const message = `The run on Spark at ${endpoint} was lost (${said}). Check the cluster, and run again.`;
      return new EdqCheckError('spark-lost', message);
    }
    return new SqlError(said);
  }

  private call(method: MessageName, request: object, patience: number, answer: MessageName): Promise<object> {
    return new Promise((resolve, reject) =>
      this.client.makeUnaryRequest<object, object>(
        SERVICE + method,
        (message) => encode(method, message),
        (bytes) => decode(answer, bytes),
        { ...this.caller, ...request },
        this.metadata,
        { deadline: Date.now() + patience },
        (error, response) => (error ? reject(error) : resolve(response ?? {})),
      ),
    );
  }
}

/** Whether the operation may still be running, so that it is worth attaching to it again. */
export function isBrokenLink(error: unknown): boolean {
  const { code, details = '' } = error as Partial<ServiceError>;
  return (
    code === status.UNAVAILABLE ||
    code === status.CANCELLED ||
    (code === status.INTERNAL && /INVALID_CURSOR\.DISCONNECTED|RST_STREAM/.test(details))
  );
}

/** Without the query plan, the excerpt and the Java stack that follow Spark's own sentence. */
function plainMessage(details: string): string {
  const cause = details.replace(/^Job aborted due to stage failure: .*?\(TID \d+\) \(.*?\): (\S+: )?/, '');
  const [sentence] = cause.split(/ ?SQLSTATE: |\n\s*at |\n== |;\n|\.? ?Resolution note:/);
  return sentence.replace(/\s+/g, ' ').trim();
}

function openClient({ endpoint, usesTls }: SparkAddress, options: ChannelOptions): Client {
  const target = `dns:${endpoint}`;
  if (!usesTls) return new Client(target, credentials.createInsecure(), options);
  const host = endpoint.replace(/^\[|\]?:\d+$/g, '');
  // gRPC would give an IP address as the server's name, which TLS forbids and Node warns of.
  const unnamed = isIP(host) === 0 ? {} : { 'grpc.ssl_target_name_override': 'unnamed.invalid' };
  return new Client(target, encryption(host), { ...options, ...unnamed });
}

function encryption(host: string): ChannelCredentials {
  try {
    return credentials.createSsl(null, null, null, {
      checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate),
    });
  } catch (error) {
    if (!process.env[AUTHORITY]) throw error;
    const message = `Cannot read ${process.env[AUTHORITY]}, which ${AUTHORITY} names. Set it to the certificate file of the server's authority.`;
    throw new EdqCheckError('spark-unreachable', message);
  }
}

/** The cause, in brackets, and what to do about it. */
function whyUnreachable(said: string): string {
  const cause = said.replace(/^No connection established\. Last error: (Error.*?: )?/, '');
  if (cause.includes('wrong version number'))
    return '(it does not use TLS). Check the port, and whether it should have ;use_ssl=true or a token, which turns TLS on too.';
  const advice = /certificate/i.test(cause)
    ? `Use the host name that its certificate has, and for a private authority set ${AUTHORITY} to that authority's certificate file.`
    : 'Check the address, that Spark Connect 4 is running there, and whether it needs ;use_ssl=true.';
  return `(${cause}). ${advice}`;
}
