export const SAVE_OR_RESTORE = 0x08;

/** Each service's function number, if it has one, and what it does. */
export const SERVICES = {
  text: [undefined, "write text, or hex, to the console"],
  goto: [undefined, "move the cursor to row, col"],
  cls: [undefined, "clear the screen"],
  version: [0x00, "give the ROM's version"],
  edit: [0x01, "edit a line of text"],
  app: [0x02, "give the application that is running"],
  save: [SAVE_OR_RESTORE, "copy a rectangle to a buffer"],
  restore: [SAVE_OR_RESTORE, "copy a buffer to a rectangle"],
  box: [0x09, "draw a box"],
  menu: [0x0f, "show a menu and read its keys"],
  area: [0x10, "measure a menu"],
  message: [0x12, "show a message window"],
  error: [0x14, "show an error window until a key is pressed"],
} as const;

export type ServiceName = keyof typeof SERVICES;
