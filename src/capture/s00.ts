import type { Filter } from "./filter.js";
import { slice } from "./stream.js";

const MAGIC = "C64File\0";
const HEADER_SIZE = 26;

export const s00: Filter = {
  name: "s00",
  summary: "the header of a Commodore's sequential file, as the emulator PC64 saves it",
  done: "dropped the header of an .s00 file",
  recognise: ({ text }) => text.startsWith(MAGIC),
  apply: (input, _findings, { text }) => slice(input, text.startsWith(MAGIC) ? HEADER_SIZE : 0),
};
