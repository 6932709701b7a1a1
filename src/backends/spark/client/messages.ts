import protobuf from 'protobufjs/light.js';

/**
 * The few fields of Spark Connect's protocol that are used, each as its number and type. A type that ends in `[]`
 * is repeated. The numbers are those of `spark/connect/*.proto` in Spark's own jar.
 */
type Fields = Readonly<Record<string, readonly [number, string]>>;

const caller = (clientType: number, serverSession?: number): Fields => ({
  sessionId: [1, 'string'],
  userContext: [2, 'UserContext'],
  clientType: [clientType, 'string'],
  ...(serverSession && { serverSessionId: [serverSession, 'string'] }),
});

const MESSAGES = {
  Empty: {},
  UserContext: { userId: [1, 'string'] },
  Plan: { root: [1, 'Relation'], command: [2, 'Command'] },
  Relation: { sql: [10, 'Sql'], localRelation: [11, 'LocalRelation'], kept: [37, 'CachedRemoteRelation'] },
  Sql: { query: [1, 'string'] },
  LocalRelation: { data: [1, 'bytes'] },
  CachedRemoteRelation: { relationId: [1, 'string'] },
  Command: { write: [2, 'Write'], createView: [3, 'CreateView'], checkpoint: [14, 'Checkpoint'] },
  Write: { input: [1, 'Relation'], source: [2, 'string'], path: [3, 'string'], mode: [5, 'int32'] },
  CreateView: { input: [1, 'Relation'], name: [2, 'string'], replace: [4, 'bool'] },
  Checkpoint: { relation: [1, 'Relation'], local: [2, 'bool'], eager: [3, 'bool'], level: [4, 'Level'] },
  Level: {
    useDisk: [1, 'bool'],
    useMemory: [2, 'bool'],
    deserialized: [4, 'bool'],
    replication: [5, 'int32'],
  },
  RequestOption: { reattach: [1, 'Switch'], chunking: [2, 'Chunking'] },
  Switch: { on: [1, 'bool'] },
  Chunking: { on: [1, 'bool'], chunkBytes: [2, 'int64'] },
  ExecutePlan: {
    ...caller(4, 8),
    plan: [3, 'Plan'],
    options: [5, 'RequestOption[]'],
    operationId: [6, 'string'],
  },
  ReattachExecute: { ...caller(4, 6), operationId: [3, 'string'], lastResponseId: [5, 'string'] },
  ReleaseExecute: { ...caller(4, 7), operationId: [3, 'string'], all: [5, 'Empty'], until: [6, 'Until'] },
  Until: { responseId: [1, 'string'] },
  Interrupt: { ...caller(3, 7), interruptType: [4, 'int32'] },
  ReleaseSession: caller(3),
  Config: { ...caller(4, 8), operation: [3, 'ConfigOperation'] },
  ConfigOperation: { set: [1, 'Pairs'] },
  Pairs: { pairs: [1, 'Pair[]'] },
  Pair: { key: [1, 'string'], value: [2, 'string'] },
  ConfigResponse: { serverSessionId: [4, 'string'] },
  Response: {
    arrowBatch: [2, 'ArrowBatch'],
    responseId: [13, 'string'],
    resultComplete: [14, 'Empty'],
    checkpointed: [19, 'Checkpointed'],
  },
  Checkpointed: { relation: [1, 'CachedRemoteRelation'] },
  ArrowBatch: {
    rowCount: [1, 'int64'],
    data: [2, 'bytes'],
    startOffset: [3, 'int64'],
    chunkIndex: [4, 'int64'],
    chunkCount: [5, 'int64'],
  },
} as const satisfies Record<string, Fields>;

export type MessageName = keyof typeof MESSAGES;

interface ArrowBatch {
  readonly rowCount?: number;
  readonly data?: Uint8Array;
  readonly startOffset?: number;
  readonly chunkIndex?: number;
  readonly chunkCount?: number;
}

export interface Response {
  readonly responseId?: string;
  readonly arrowBatch?: ArrowBatch;
  readonly resultComplete?: object;
  readonly checkpointed?: { readonly relation: object };
}

const root = new protobuf.Root();
for (const [name, fields] of Object.entries<Fields>(MESSAGES)) {
  const type = new protobuf.Type(name);
  for (const [field, [id, kind]] of Object.entries(fields))
    type.add(
      new protobuf.Field(field, id, kind.replace('[]', ''), kind.endsWith('[]') ? 'repeated' : 'optional'),
    );
  root.add(type);
}

export function encode(name: MessageName, message: object): Buffer {
  return Buffer.from(root.lookupType(name).encode(message).finish());
}

export function decode(name: MessageName, bytes: Buffer): object {
  const type = root.lookupType(name);
  return type.toObject(type.decode(bytes), { longs: Number });
}
