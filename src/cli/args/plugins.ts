import { existsSync } from "node:fs";
import nodeModule, { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { registerDialect, UPGRADE_STEP } from "../../convert/plugins.js";
import { blame } from "../../host/faults.js";
import { messageOf, TermconvError } from "../../util/errors.js";

type Plugin = Parameters<typeof registerDialect>[0];
type Resolve = (name: string, context: object, next: (name: string, context: object) => object) => object;

const OWN_NAME = /^termconv(\/dialect)?$/;

/** A package is looked for from the current folder first, and then beside termconv. */
async function locate(name: string): Promise<string> {
  if (existsSync(name)) return pathToFileURL(createRequire(import.meta.url).resolve(resolve(name))).href;
  if (/^[./\\]|\.[cm]?js$/.test(name)) throw new TermconvError("no such file: check the name");
  const { resolve: resolveImport } = await import("import-meta-resolve");
  for (const parent of [pathToFileURL(join(process.cwd(), "termconv")).href, import.meta.url]) {
    try {
      return resolveImport(name, parent);
    } catch {
      // It may be in the next place.
    }
  }
  throw new TermconvError("no such file or package: check the name, or install it");
}

/** Lets a plug-in import "termconv" wherever it lies, by resolving that name from here when it has none nearer. */
function offerTermconv(): void {
  const here = import.meta.url;
  const { registerHooks } = nodeModule as typeof nodeModule & { registerHooks?(hooks: { resolve: Resolve }): void };
  const resolve: Resolve = (name, context, next) => {
    try {
      return next(name, context);
    } catch (error) {
      if (!OWN_NAME.test(name)) throw error;
      return next(name, { ...context, parentURL: here });
    }
  };
  // Before Node 22.15 a hook has to be a module for another thread. Node 26 warns of that way.
  const hook = `export const resolve = (name, context, next) => next(name, context).catch((error) => {
    if (!${OWN_NAME}.test(name)) throw error;
    return next(name, { ...context, parentURL: ${JSON.stringify(here)} });
  });`;
  if (registerHooks) registerHooks({ resolve });
  else nodeModule.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}

async function load(name: string): Promise<void> {
  const module: { default?: Plugin | Plugin[] } = await import(await locate(name)).catch((error: unknown) => {
    const [cause] = messageOf(error).split("\n");
    const lacked = /'termconv' does not provide an export named '(\w+)'/.exec(cause)?.[1];
    throw new TermconvError(
      lacked ? `"termconv" has no export ${lacked}: ${UPGRADE_STEP}` : `it failed to load: ${cause}`,
    );
  });
  const dialects = [module.default ?? []].flat();
  if (dialects.length === 0)
    throw new TermconvError("it adds nothing: its default export must be a dialect, or a list of them");
  for (const dialect of dialects) registerDialect(guarded(dialect, name));
}

/** Wraps an object's functions, and those of what they return, so that a fault in one names the plug-in. */
function guarded<Value>(value: Value, name: string): Value {
  if (typeof value !== "object" || value === null) return value;
  // The proxy's target is an empty object, since a proxy of a frozen object may not return wrappers.
  return new Proxy({} as Value & object, {
    ownKeys: () => Object.keys(value),
    getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    get(_empty, key) {
      const member: unknown = Reflect.get(value, key);
      if (typeof member !== "function") return member;
      return (...values: unknown[]): unknown => {
        try {
          const result: unknown = member.apply(value, values);
          return key === "createParser" || key === "device" ? guarded(result, name) : result;
        } catch (error) {
          throw error instanceof TermconvError
            ? error
            : new TermconvError(`the plug-in ${name} failed in ${String(key)}: ${messageOf(error)}`);
        }
      };
    },
  });
}

export async function loadPlugins(names: readonly string[]): Promise<void> {
  offerTermconv();
  for (const name of new Set(names)) await load(name).catch(blame(`plug-in ${name}`));
}
