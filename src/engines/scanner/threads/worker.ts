import { type MessagePort, workerData } from 'node:worker_threads';
import { type LaneJob, runLane } from './lane.js';

const { job, port } = workerData as { job: LaneJob; port: MessagePort };
void runLane(job, port).then(() => port.unref());
