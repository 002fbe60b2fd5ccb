// V8 checks the object at each use of a `#` member, which costs the command up to a twentieth of its time. So its bundle
// has plain members in their place. The library keeps them, since a user's minifier can shorten only those.
import { parseSync, Visitor } from "rolldown/utils";

function withPlainPrivates(code, file) {
  const parts = [];
  let [copied, suffix] = [0, ""];
  new Visitor({
    // A class may use a name that the one it extends has too.
    ClassDeclaration: ({ id, superClass }) => {
      suffix = superClass ? `$${id.name}` : "$";
    },
    PrivateIdentifier: ({ name, start, end }) => {
      parts.push(code.slice(copied, start), name + suffix);
      copied = end;
    },
  }).visit(parseSync(file, code).program);
  return parts.join("") + code.slice(copied);
}

export const plainPrivates = {
  name: "plain-privates",
  transform: { filter: { id: /\.ts$/, code: "this.#" }, handler: withPlainPrivates },
};
