import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const MANIFEST = 'vk_swiftshader_icd.json';
const FOLDERS = ['/usr/lib/chromium', '/usr/lib64/chromium-browser', '/usr/lib/chromium-browser', '/opt/google/chrome'];

/** The environment in which a new process finds SwiftShader, and no other adapter. */
export function swiftShader() {
  const folder = FOLDERS.find((each) => existsSync(join(each, MANIFEST)));
  if (!folder) {
    throw new Error(`No ${MANIFEST} in ${FOLDERS.join(', ')}. Install Chromium: sudo apt-get install chromium`);
  }
  return {
    VK_ICD_FILENAMES: join(folder, MANIFEST),
    // Chromium also brings the Vulkan loader, which the system may lack.
    LD_LIBRARY_PATH: [folder, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
  };
}
