import { problemIdOf } from '../../../db/operations/create-campaign.ts';
import type { Gallery, GalleryGroup, GalleryProblem, GallerySweep } from '../../model/overviews.ts';
import { problemFrom } from '../../model/problem-json.ts';
import { problemsOf } from '../../model/sweep.ts';

interface Covering {
  campaign: GallerySweep;
  ids: Set<string>;
}

/** For each campaign, the one that it is shown under: the widest that has all its problems, and of equals the newest. */
function hostsOf(coverings: readonly Covering[]): Covering[] {
  const hostsWith = new Map<string, Covering[]>();
  const hostOf = new Map<Covering, Covering>();
  for (const covering of coverings.toSorted((a, b) => b.ids.size - a.ids.size)) {
    const ids = [...covering.ids];
    const host = hostsWith.get(ids[0])?.find((wider) => ids.every((id) => wider.ids.has(id)));
    hostOf.set(covering, host ?? covering);
    if (!host) for (const id of ids) hostsWith.set(id, [...(hostsWith.get(id) ?? []), covering]);
  }
  return coverings.map((covering) => hostOf.get(covering) ?? covering);
}

/** The campaigns come newest first. Their order is the gallery's, so nothing moves as states are found. */
export function arrangeGallery(problems: readonly GalleryProblem[], campaigns: readonly GallerySweep[]): Gallery {
  const byId = new Map(problems.map((each) => [each.id, each]));
  // A search adds to the problems of another campaign, which keeps its title if it is still there.
  const isTakenOver = ({ scope }: GallerySweep): boolean =>
    campaigns.some(({ campaignId }) => campaignId === scope.goal?.sourceCampaignId);
  const coverings = campaigns
    .filter((campaign) => !campaign.scope.goal || !isTakenOver(campaign))
    .map((campaign) => ({
      campaign,
      ids: new Set(problemsOf(problemFrom(campaign.problem), campaign.scope).map(problemIdOf)),
    }));
  const groups: GalleryGroup[] = [...new Set(hostsOf(coverings))]
    .map(({ campaign, ids }) => ({
      ...(ids.size > 1 && { sweep: campaign }),
      problemIds: [...ids].filter((id) => byId.has(id)),
    }))
    .filter(({ problemIds }) => problemIds.length > 0);
  // A followed state reaches problems that no campaign covers.
  const covered = new Set(groups.flatMap(({ problemIds }) => problemIds));
  groups.push(...problems.filter(({ id }) => !covered.has(id)).map(({ id }) => ({ problemIds: [id] })));
  const placed = new Set(groups.flatMap(({ problemIds }) => problemIds));
  return { problems: [...placed].flatMap((id) => byId.get(id) ?? []), groups };
}
