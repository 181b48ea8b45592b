// The dashboard imports this too, so it must not need Node.

/** Raise this with any change to how a field is drawn. Catalogs and browsers then replace the pictures that they keep. */
export const RENDERER_VERSION = 2;

/** In pixels. A catalog keeps a state's picture at these sizes only, which bounds the room that they take. */
export const PICTURE_SIZES = { card: 320, denseCard: 480, page: 720, download: 1200 } as const;

/** Differs whenever a state's picture may: it can improve, and once it is deleted its id can come back in another pose. */
export function pictureVersion(createdAt: string, revision: number = 0): string {
  return `${RENDERER_VERSION}-${Date.parse(createdAt).toString(36)}${revision > 0 ? `-${revision}` : ''}`;
}
