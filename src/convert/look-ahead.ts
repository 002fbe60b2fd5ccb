/** No more than this is ever looked at before a stream is let through. */
export const LOOK_AHEAD = 64 * 1024;
