// Programs for Node, each bundled with its packages.
import { measurePrograms } from "../shipping.js";

export const measure = () => measurePrograms("programs");
