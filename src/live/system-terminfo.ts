// Importing this lets every name of a dialect be that of a terminal in this computer's terminfo database.
import { useDatabase } from "../dialects/terminfo/index.js";
import { TerminfoDatabase } from "./terminfo-database.js";

useDatabase(() => new TerminfoDatabase(process.env));
