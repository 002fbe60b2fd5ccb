// The scripts that complete a command line. Each holds all of its words, so that a Tab never waits for termconv.
import { FILTER_LIST } from "../../capture/filters.js";
import { findDialect, listDialects, listFormats } from "../../convert/catalogue.js";
import { listNames } from "../../convert/target.js";
import { terminfoResolver } from "../../dialects/terminfo/catalogue.js";
import { pickName } from "../../util/names.js";
import { COMMANDS, CONVERT, type Definition, flagsOf, SHELLS } from "../args/definitions.js";
import type { Command } from "../args/flags.js";
import { type Offer, offerOf } from "../args/options.js";
import { standardOutput } from "../io/output.js";
import { loadDialects, loadFormats } from "../loading.js";

/** A list of words with spaces between, or a kind of value that each shell completes in its own way. */
type Values = { readonly words: string } | "file" | "dir" | "program";

interface Flag {
  readonly names: readonly string[];
  readonly description: string;
  /** It is `undefined` for a flag that takes no value. */
  readonly values: Values | undefined;
}

interface Line {
  /** The command's name, or "" for converting. */
  readonly command: string;
  readonly flags: readonly Flag[];
  readonly operand: Values;
}

function valuesOf(offer: Offer): Values {
  if (offer === "file" || offer === "dir" || offer === "program") return offer;
  // Only the built-in terminals are offered, so that the script is the same on any computer.
  const terminals = (terminfoResolver().members?.() ?? []).map(({ name }) => name);
  // A machine's first everyday name is offered too, unless it starts with the dialect's name.
  const withEveryday = (names: readonly string[]): string[] =>
    names.flatMap((name) => [
      name,
      ...(findDialect(name)?.aliases ?? []).slice(0, 1).filter((alias) => !alias.startsWith(name)),
    ]);
  const kinds = {
    source: () => ["auto", ...withEveryday(listNames().sources), ...terminals],
    target: () => [...withEveryday(listNames().targets), ...terminals],
    dialect: () => [...withEveryday(listNames().sources), ...terminals, "terminfo"],
    still: () => listFormats().flatMap(({ name, still }) => (still ? (still.name ?? name) : [])),
    filter: () => FILTER_LIST.map(({ name }) => name),
    palette: () => listDialects().flatMap(({ palettes = [], devicePalettes = [] }) => [...palettes, ...devicePalettes]),
    command: () => Object.keys(COMMANDS),
  };
  return { words: [...new Set(typeof offer === "string" ? kinds[offer]() : offer)].join(" ") };
}

const lineOf = ([command, definition]: [string, Definition]): Line => ({
  command,
  flags: flagsOf(definition).map((option) => ({
    names: [option.short, option.long].filter((name) => name !== undefined),
    description: option.description,
    values: option.required ? valuesOf(offerOf(option)) : undefined,
  })),
  operand: valuesOf(definition.operand ?? "file"),
});

/** The flags whose next word is their value, and so never a command. */
const takingValues = (lines: readonly Line[]): string[] => [
  ...new Set(lines.flatMap(({ flags }) => flags.flatMap(({ names, values }) => (values ? names : [])))),
];

/** The branches of a shell's `case`, with the patterns of equal actions joined. */
function branches(cases: readonly (readonly [pattern: string, action: string])[]): string {
  const patternsOf = (action: string): string => cases.flatMap((one) => (one[1] === action ? one[0] : [])).join("|");
  return [...new Set(cases.map(([, action]) => action))]
    .map((action) => `    ${patternsOf(action)}) ${action} ;;`)
    .join("\n");
}

function bash(lines: readonly Line[]): string {
  const action = (values: Values): string =>
    typeof values === "string" ? `kind=${values}` : `words='${values.words}'`;
  const cases = lines.flatMap(({ command, flags, operand }): [string, string][] => [
    ...flags.flatMap(({ names, values }) =>
      values ? names.map((name): [string, string] => [`${command}:${name}`, action(values)]) : [],
    ),
    [`${command}:flag`, action({ words: flags.flatMap(({ names }) => names).join(" ") })],
    [`${command}:operand`, command ? action(operand) : `kind=first words='${Object.keys(COMMANDS).join(" ")}'`],
  ]);
  return `# The completions of termconv for bash.
_termconv() {
  local cur=\${COMP_WORDS[COMP_CWORD]} command= wanted= ended= words= kind= word i
  for ((i = 1; i < COMP_CWORD; i++)); do
    word=\${COMP_WORDS[i]}
    # Bash makes words of their own of the = in --flag=value and of the : in terminfo:NAME.
    if [[ $word == [=:] ]]; then wanted=\${wanted:-value}
    elif [[ $wanted ]]; then wanted=
    elif [[ $ended ]]; then ended=file
    else case $word in
      ${takingValues(lines).join("|")}) wanted=$word ;;
      --) ended=operand ;;
      -*) ;;
      ${Object.keys(COMMANDS).join("|")}) command=\${command:-$word} ;;
      *) [[ $command == run ]] && ended=file ;;
    esac; fi
  done
  [[ $cur == = ]] && cur=
  [[ $cur == -* ]] && wanted=\${wanted:-\${ended:-flag}}
  case $command:\${wanted:-\${ended:-operand}} in
    *:file) kind=file ;;
${branches(cases)}
  esac
  COMPREPLY=($(compgen -W "$words" -- "$cur"))
  # With no reply, bash completes the names of files by itself.
  case $kind in
    program) COMPREPLY=($(compgen -c -- "$cur")); [[ $cur == */* ]] && COMPREPLY=() ;;
    first) [[ \${#COMPREPLY[@]} -gt 0 ]] && while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$cur")
      compopt -o filenames 2>/dev/null ;;
    dir) compopt +o default -o dirnames 2>/dev/null ;;
    '') compopt +o default 2>/dev/null ;;
  esac
  return 0
}
complete -o default -F _termconv termconv
`;
}

function zsh(lines: readonly Line[]): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const OWN = { file: "_files", dir: "_files -/", program: "_normal" };
  const action = (values: Values): string =>
    typeof values === "string" ? OWN[values] : values.words ? `(${values.words})` : " ";
  const specs = ({ command, flags, operand }: Line): string[] => [
    ...flags.flatMap(({ names, description, values }) =>
      names.map((name) => {
        const [joint, value] = values ? [name.startsWith("--") ? "=" : "+", `:value:${action(values)}`] : ["", ""];
        return `*${name}${joint}[${description.replace(/[[\]\\]/g, "\\$&")}]${value}`;
      }),
    ),
    ...(command ? [] : ["1: :_termconv_first"]),
    `*:${operand === "program" ? ":" : ""}operand:${action(operand)}`,
  ];
  const cases = lines.map(
    (line) => `    '${line.command}') _arguments -s -S \\\n      ${specs(line).map(quoted).join(" \\\n      ")} ;;`,
  );
  const commands = Object.entries(COMMANDS).map(([name, { description }]) => quoted(`${name}:${description}`));
  return `#compdef termconv
_termconv_first() {
  local -a termconv_commands=(
    ${commands.join("\n    ")}
  )
  _alternative 'commands:command:{_describe command termconv_commands}' 'files:file:_files'
}
_termconv() {
  local name= i
  for ((i = 2; i < CURRENT; i++)); do
    case $words[i] in
      ${takingValues(lines).join("|")}) ((i++)) ;;
      --) break ;;
      ${Object.keys(COMMANDS).join("|")}) name=$words[i]; words=("\${(@)words[i,-1]}"); ((CURRENT -= i - 1)); break ;;
    esac
  done
  case $name in
${cases.join("\n")}
  esac
}
# It works both from a folder in fpath and with source.
if [[ $zsh_eval_context[-1] == loadautofunc ]]; then _termconv "$@"; else compdef _termconv termconv; fi
`;
}

function fish(lines: readonly Line[]): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const OWN = { file: "-F", dir: "-f -a '(__fish_complete_directories)'", program: "-a '(__fish_complete_command)'" };
  const action = (values: Values): string => (typeof values === "string" ? OWN[values] : `-f -a '${values.words}'`);
  const start = (command: string): string => `complete -c termconv -n '__termconv_in ${command || "convert"}'`;
  const rules = lines.flatMap(({ command, flags, operand }) => [
    ...flags.map(({ names, description, values }) => {
      const spelt = names.map((name) => name.replace(/^--/, "l ").replace(/^-/, "s "));
      return `${start(command)} -${spelt.join(" -")}${values ? ` -r ${action(values)}` : ""} -d ${quoted(description)}`;
    }),
    `${start(command)} ${action(operand)}`,
    ...(command ? [`${start("")} -a ${command} -d ${quoted(COMMANDS[command].description)}`] : []),
  ]);
  return `# The completions of termconv for fish.
function __termconv_in
    set -l previous termconv
    for word in (commandline -opc)[2..-1]
        if contains -- $word ${Object.keys(COMMANDS).join(" ")}
            and not contains -- $previous -- ${takingValues(lines).join(" ")}
            test $word = $argv[1]
            return
        end
        set previous $word
    end
    test $argv[1] = convert
end
${rules.join("\n")}
`;
}

export const completion: Command = async ([given]) => {
  const script = { bash, zsh, fish }[pickName(given, SHELLS, "shell")];
  await loadDialects();
  await loadFormats();
  await standardOutput.write(script(Object.entries({ "": CONVERT, ...COMMANDS }).map(lineOf)));
};
