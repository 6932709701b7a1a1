import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import { type ChannelCredentials, type ChannelOptions, Client, credentials } from '@grpc/grpc-js';
import { EdqCheckError } from '../../../model/error.js';
import type { SparkAddress } from './address.js';

/** gRPC reads this variable itself. */
const AUTHORITY = 'GRPC_DEFAULT_SSL_ROOTS_FILE_PATH';

export function openClient({ endpoint, usesTls }: SparkAddress, options: ChannelOptions): Client {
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
export function whyUnreachable(said: string): string {
  const cause = said.replace(/^No connection established\. Last error: (Error.*?: )?/, '');
  if (cause.includes('wrong version number'))
    return '(it does not use TLS). Check the port, and whether it should have ;use_ssl=true or a token, which turns TLS on too.';
  const advice = /certificate/i.test(cause)
    ? `Use the host name that its certificate has, and for a private authority set ${AUTHORITY} to that authority's certificate file.`
    : 'Check the address, that Spark Connect 4 is running there, and whether it needs ;use_ssl=true.';
  return `(${cause}). ${advice}`;
}
