// The figures of a state and of a campaign, as files.

import { z } from 'zod';
import { stampedPng, stampedXml } from '../../formats/stamp.ts';
import { validate } from '../../input/validate.ts';
import { ConflictError } from '../../model/errors.ts';
import { isSearch, isSweep, type Scope } from '../../model/sweep.ts';
import { CAMPAIGN_FIGURES } from '../../pictures/campaign-figures.ts';
import { PICTURE_SIZES } from '../../pictures/version.ts';
import type { Catalog, FigureOptions } from '../../wire/service.ts';
import { originOf } from './origin.ts';
import type { StatePictures } from './state-pictures.ts';
import type { Views } from './views.ts';

type Kind = keyof typeof CAMPAIGN_FIGURES;

const ofState = z.object({ format: z.enum(['png', 'svg']).default('png'), field: z.string().optional() });
const ofCampaign = z.object({
  format: z.literal('svg').optional(),
  kind: z.enum(Object.keys(CAMPAIGN_FIGURES)).optional(),
});

function usualKind(scope: Scope): Kind {
  if (scope.following) return 'continuation';
  if (isSweep(scope) && !isSearch(scope)) return 'phases';
  if (scope.goal) return 'graph';
  throw new ConflictError(
    'This campaign has nothing to draw but its states. A sweep, connect and follow each have a figure.',
  );
}

export async function figureOf(
  catalog: Catalog & { views: Views; pictures: StatePictures },
  id: string,
  options: FigureOptions = {},
): Promise<Uint8Array> {
  const origin = await originOf(catalog, id);
  if (id.startsWith('c-')) {
    const { kind = usualKind((await catalog.campaign(id)).scope) } = validate(ofCampaign, options, 'The figure');
    return stampedXml(Buffer.from(await CAMPAIGN_FIGURES[kind as Kind](catalog, id, 'svg')), origin);
  }
  const { format, field } = validate(ofState, options, 'The figure');
  return format === 'png'
    ? stampedPng((await catalog.pictures.of(id, PICTURE_SIZES.page, field)).png, origin)
    : stampedXml(Buffer.from(await catalog.views.figure(id, field)), origin);
}
