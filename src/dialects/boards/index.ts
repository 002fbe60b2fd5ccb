import { avatar } from "./avatar.js";
import { pcboard } from "./pcboard.js";
import { pipe, wwiv } from "./pipe.js";
import { synchronet } from "./synchronet.js";

export const dialects = [pcboard, pipe, synchronet, wwiv, avatar];
