import { messageOf, TermconvError } from "../util/errors.js";

/** Loads an optional dependency, or says what to install. */
export async function optional<Loaded>(
  name: string,
  purpose: string,
  load: () => Loaded | Promise<Loaded>,
): Promise<Loaded> {
  try {
    return await load();
  } catch (error) {
    const cause = messageOf(error).split("\n")[0];
    throw new TermconvError(
      `${purpose} needs an optional package: run \`npm install ${name}\` where termconv is installed (${cause})`,
    );
  }
}
