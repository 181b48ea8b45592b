import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { GpuChoice } from '../../model/choices.ts';
import { messageOf, UnavailableError } from '../../model/errors.ts';
import { checkInstalled } from '../../ritz/engines/gpu-packages.ts';
import { cudaCacheEnvironment } from './cuda-cache.ts';
import { DeviceProcess } from './device-process.ts';
import type { Device } from './protocol.ts';

const DRIVER_TIMEOUT_MS = 20_000;

function cudaDevice(id: string, label: string): Device {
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
function visibleCudaDevices(list: string): Device[] {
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

/** By UUID, because nvidia-smi and CUDA may number the cards differently. */
async function allCudaDevices(): Promise<Device[]> {
  const query = ['--query-gpu=uuid,name', '--format=csv,noheader'];
  const { stdout } = await promisify(execFile)('nvidia-smi', query, { timeout: DRIVER_TIMEOUT_MS }).catch(() => ({
    stdout: '',
  }));
  const devices = [...stdout.matchAll(/^(GPU-\S+), (.+)$/gm)].map(([, id, name]) => cudaDevice(id, name));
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

/** At least one device, none of them started. Throws, with the remedy, if there is none. */
export async function findDevices(engine: GpuChoice): Promise<Device[]> {
  checkInstalled(engine);
  if (engine === 'webgpu') return [await webgpuDevice()];
  const visible = process.env.CUDA_VISIBLE_DEVICES;
  return visible === undefined ? allCudaDevices() : visibleCudaDevices(visible);
}
