// The dashboard imports this too, so that a state's page opens on the view that its card showed.

const AZIMUTH = -0.62;
const ELEVATION = 0.42;

/** Unit vectors in the box's axes, with axis 2 up. */
export const TO_EYE: readonly number[] = [
  Math.cos(ELEVATION) * Math.cos(AZIMUTH),
  Math.cos(ELEVATION) * Math.sin(AZIMUTH),
  Math.sin(ELEVATION),
];
export const SCREEN_RIGHT: readonly number[] = [-Math.sin(AZIMUTH), Math.cos(AZIMUTH), 0];
export const SCREEN_UP: readonly number[] = [
  -Math.sin(ELEVATION) * Math.cos(AZIMUTH),
  -Math.sin(ELEVATION) * Math.sin(AZIMUTH),
  Math.cos(ELEVATION),
];
