// Importing this makes the terminals in this computer's terminfo database available as dialects.
import { useDatabase } from "../dialects/terminfo/index.js";
import { TerminfoDatabase } from "./terminfo-database.js";

useDatabase(() => new TerminfoDatabase(process.env));
