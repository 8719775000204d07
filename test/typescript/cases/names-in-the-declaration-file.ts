// present: KEY LIMIT
const KEY = "id";
const LIMIT = 5;
export class Row {
  [KEY] = 1;
}
export default LIMIT;
