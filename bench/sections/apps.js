// Applications that ship as one chunk.
import { measureApplications } from "../shipping.js";

export const measure = () => measureApplications("apps");
