import { petscii, petsciiBbs } from "../dialects/petscii/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([petscii, petsciiBbs]);

export * from "../convert/small-library.js";
