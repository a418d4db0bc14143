// The script of the solver and of the workbook worker.

import { awaitModule } from "./in-worker";

awaitModule();
