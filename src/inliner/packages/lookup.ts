// Finds the facts that hold for a module of a bundle. No other code knows which packages have facts.
import type { SourceModule } from "../../syntax/text/origins.js";
import { axios } from "./data/axios.js";
import { chartJs } from "./data/chart-js.js";
import { i18next } from "./data/i18next.js";
import { reactDom } from "./data/react-dom.js";
import { reactRouter } from "./data/react-router.js";
import { supabaseJs } from "./data/supabase-js.js";
import { three } from "./data/three.js";
import { vue } from "./data/vue.js";
import { zod } from "./data/zod.js";
import type { PackageFacts } from "./types.js";

const PACKAGES: readonly PackageFacts[] = [axios, chartJs, i18next, zod, supabaseJs, reactDom, reactRouter, three, vue];

export const SYMBOL_KEYS = PACKAGES.flatMap(({ symbols = [] }) => symbols.map(({ key }) => key));
export const BRAND_NAMES = PACKAGES.flatMap(({ brands = [] }) => brands.map(({ name }) => name));
export const PROPERTY_NAMES = new Set(PACKAGES.flatMap(({ properties = [] }) => properties.map(({ name }) => name)));

/** The facts about this file in some versions of its package. */
export function factsAboutAnyVersion({ package: home }: SourceModule): PackageFacts | undefined {
  return (
    home && PACKAGES.find(({ name, files }) => name === home.name && files.some((file) => home.file.startsWith(file)))
  );
}

/** A prerelease, such as `19.3.0-canary-1`, is not of its minor version. */
export function factsAbout(module: SourceModule): PackageFacts | undefined {
  const facts = factsAboutAnyVersion(module);
  const minor = /^(\d+\.\d+)\.\d+$/.exec(module.package?.version ?? "")?.[1];
  return minor && facts?.versions.includes(minor) ? facts : undefined;
}
