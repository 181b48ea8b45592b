// A thread of the device's process, whose main thread may be deep in a driver when the parent dies.
// However the parent ends, the system closes its end of our standard input.
import { Socket } from 'node:net';

const die = (): void => void process.kill(process.pid, 'SIGKILL');

new Socket({ fd: 0, readable: true, writable: false }).on('error', die).on('close', die).resume();
