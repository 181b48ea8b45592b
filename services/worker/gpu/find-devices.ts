import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { GpuChoice } from '../../model/choices.ts';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import { checkInstalled } from '../../ritz/engines/gpu-packages.ts';
import { UNKNOWN_MEMORY_BYTES } from '../../ritz/engines/webgpu.ts';
import { parseMemory } from '../capacity.ts';
import { cudaCacheEnvironment } from './cuda-cache.ts';
import { DeviceProcess } from './device-process.ts';
import type { Device } from './protocol.ts';

const DRIVER_TIMEOUT_MS = 20_000;
/** Of a card's free memory. The rest is for CUDA itself, and for the gaps between tensors. */
const USED_SHARE = 0.5;

type Card = Omit<Device, 'memoryBytes'>;

function cudaDevice(id: string, label: string): Card {
  const environment = {
    CUDA_VISIBLE_DEVICES: id,
    // TensorFlow would otherwise take all of the card's memory at once.
    TF_FORCE_GPU_ALLOW_GROWTH: process.env.TF_FORCE_GPU_ALLOW_GROWTH ?? 'true',
    // From Ampere on, products are otherwise rounded to 10 bits, too few for the line search.
    NVIDIA_TF32_OVERRIDE: '0',
    ...cudaCacheEnvironment(),
  };
  return { engine: 'cuda', label, isSoftware: false, environment };
}

/** As in CUDA itself, the list ends at the first entry that names no device, such as -1. */
function visibleCudaDevices(list: string): Card[] {
  const entries = list.split(',').map((entry) => entry.trim());
  const end = entries.findIndex((entry) => !/^(\d+$|GPU-|MIG-)/.test(entry));
  const ids = new Set(end < 0 ? entries : entries.slice(0, end));
  if (ids.size === 0) {
    throw new UnavailableError(
      `CUDA_VISIBLE_DEVICES is "${list}", which hides every GPU. Unset it, or ask the scheduler for one (Slurm: --gpus=1).`,
    );
  }
  return [...ids].map((id) => cudaDevice(id, `device ${id}`));
}

/** A line for each card, or nothing if it fails. */
async function askNvidiaSmi(fields: string): Promise<string> {
  const query = [`--query-gpu=${fields}`, '--format=csv,noheader'];
  return promisify(execFile)('nvidia-smi', query, { timeout: DRIVER_TIMEOUT_MS }).then(
    ({ stdout }) => stdout,
    () => '',
  );
}

/** A card that is named by number could be any of them, and a MIG slice is not listed. */
function cudaMemory(id: string, listed: string): number {
  const free = [...listed.matchAll(/^(GPU-\S+), (\d+) MiB$/gm)]
    .filter(([, uuid]) => /^\d+$/.test(id) || uuid.startsWith(id))
    .map(([, , mebibytes]) => Number(mebibytes) * 2 ** 20);
  return free.length > 0 ? USED_SHARE * Math.min(...free) : UNKNOWN_MEMORY_BYTES;
}

/** By UUID, because nvidia-smi and CUDA may number the cards differently. */
async function allCudaDevices(): Promise<Card[]> {
  const listed = await askNvidiaSmi('uuid,name');
  const devices = [...listed.matchAll(/^(GPU-\S+), (.+)$/gm)].map(([, id, name]) => cudaDevice(id, name));
  if (devices.length > 0) return devices;
  throw new UnavailableError(
    'nvidia-smi is missing or lists no GPU. Install the NVIDIA driver, or name the GPUs in CUDA_VISIBLE_DEVICES.',
  );
}

/** In a child, because Dawn prints warnings and a broken driver can take its process down. */
async function webgpuDevice(): Promise<Device> {
  const child = new DeviceProcess();
  try {
    return { engine: 'webgpu', ...(await child.ask({ kind: 'adapter' }, AbortSignal.timeout(DRIVER_TIMEOUT_MS))) };
  } catch (error) {
    if (error instanceof UnavailableError) throw error;
    throw new UnavailableError(
      `WebGPU did not load: ${messageOf(error)}\nUpdate the GPU's driver, or use another engine.`,
    );
  } finally {
    await child.stop();
  }
}

async function cudaDevices(): Promise<Device[]> {
  const visible = process.env.CUDA_VISIBLE_DEVICES;
  const cards = visible === undefined ? await allCudaDevices() : visibleCudaDevices(visible);
  const listed = await askNvidiaSmi('uuid,memory.free');
  return cards.map((card) => ({
    ...card,
    memoryBytes: cudaMemory(String(card.environment?.CUDA_VISIBLE_DEVICES), listed),
  }));
}

/** At least one device, none of them started. Throws, with the remedy, if there is none. */
export async function findDevices(engine: GpuChoice): Promise<Device[]> {
  checkInstalled(engine);
  const devices = engine === 'webgpu' ? [await webgpuDevice()] : await cudaDevices();
  const given = process.env.RITZSCAPE_GPU_MEMORY;
  return given
    ? devices.map((device) => ({ ...device, memoryBytes: parseMemory(given, 'RITZSCAPE_GPU_MEMORY') }))
    : devices;
}
