import type { FeatureSettings } from './settings.ts';

export function describeFeatures(features: FeatureSettings): string {
  return (
    describeMap(features) +
    (features.amplitude === 1 ? '' : `, amplitude ${features.amplitude}`) +
    (features.axes ? `, on ${features.axes} of the axes` : '')
  );
}

function describeMap(features: FeatureSettings): string {
  switch (features.kind) {
    case 'none':
      return 'boundary penalty';
    case 'ball':
      return 'ball';
    case 'random':
      return `random ${features.count} at scale ${features.scale}`;
    case 'shell':
      return `shell of ${features.count} within ${features.spread}`;
    case 'hybrid':
      return `hybrid ${features.maxFrequency} + ${features.count} at scale ${features.scale}`;
    default:
      return `${features.kind} ${features.maxFrequency}`;
  }
}
