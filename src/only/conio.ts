import { conio, conioColor, conioHires } from "../dialects/conio/index.js";
import { supplyDialects } from "../dialects/registry.js";

supplyDialects([conio, conioHires, conioColor]);

export * from "../convert/small-library.js";
