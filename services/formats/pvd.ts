import { element, xmlText } from './xml.ts';

/** ParaView's list of the files of a time series, which lie beside it. Time counts them from 0. */
export function encodePvd(files: readonly string[]): string {
  const steps = files.map((file, timestep) => element('DataSet', { timestep, file }));
  return xmlText(element('VTKFile', { type: 'Collection', version: '1.0' }, element('Collection', {}, ...steps)));
}
