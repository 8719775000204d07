// Applications that are split into lazy chunks.
import { measureApplications } from "../shipping.js";

export const measure = () => measureApplications("sites");
