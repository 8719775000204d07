import { slugify } from "./slugify.js";

for (const title of ["Crème brûlée, step by step", "  What's new in 2.0?  "]) console.log(slugify(title));
