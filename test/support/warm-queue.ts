/** In the processes that tests share, warm-threads.ts gives every local queue the threads that an earlier one left. */
export { LocalQueue as WarmQueue } from '../../services/queue/local.ts';
