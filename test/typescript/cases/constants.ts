// absent: HOUR NAME
const HOUR = 60 * 60 * 1000;
const NAME = "a";
const LEVEL: number = 1;
let OPEN = "x";
const FLAG = true;
export const day = HOUR * 24;
export const hour = HOUR;
export const names = [NAME];
console.log(day, hour, names, LEVEL === 2, OPEN === "y", FLAG ? "on" : 0);
