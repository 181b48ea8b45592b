import { BaseSequencer } from 'vitest/node';

/** Files that take many times longer than their size suggests. One that came last would leave the other cores idle. */
const LONG = /cluster\/(failures|workers)|cli\/(explore|interruption)|gpu\/webgpu/;

export class LongestFirst extends BaseSequencer {
  /** Projects stay together, since a process is kept only if the next file in line can share it. */
  async sort(files) {
    const rank = ({ project, moduleId }) => 2 * Number(project.config.isolate) + Number(!LONG.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}
