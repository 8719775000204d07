// absent: isBuffer
// present: isList
function isBuffer(body: any): body is ArrayBuffer {
  return body instanceof ArrayBuffer;
}
function isList(body: any): body is string[] {
  return Array.isArray(body);
}
export function size(body: any): number {
  return isBuffer(body) ? body.byteLength : 0;
}
export function lengths(body: any): number[] {
  return isList(body) ? body.map((item) => item.length) : [];
}
console.log(size(new ArrayBuffer(2)), lengths(["ab"]));
