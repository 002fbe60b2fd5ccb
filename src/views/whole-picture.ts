import { mostPictureRows } from "../ir/sink.js";
import type { Screen } from "../screen/screen.js";
import { TermconvError } from "../util/errors.js";

/**
 * A reader of only the last screen would miss the top of a picture that is taller than any screen. This returns a function
 * that refuses such a picture, to be called once the stream has ended.
 */
export function needWholePicture(screen: Screen): () => void {
  let hasLostTop = false;
  screen.whenStarted(() => {
    if (!screen.setup.art) return;
    screen.listen({
      fed() {
        hasLostTop ||= screen.rows === mostPictureRows(screen.cols);
      },
      cleared() {
        hasLostTop = false;
      },
    });
  });
  return () => {
    if (!hasLostTop) return;
    const limit = `the picture has over ${screen.rows.toLocaleString("en")} rows, which is as far as its screen grows`;
    throw new TermconvError(`${limit}: use its transcript, or give --size for the screen that it scrolls on`);
  };
}
