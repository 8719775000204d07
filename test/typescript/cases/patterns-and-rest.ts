// absent: connect sum
interface Target {
  host: string;
  port?: number;
}
function connect({ host, port = 80 }: Target, retries = 3): void {
  console.log(host, port, retries === 4);
}
function sum(...values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
connect({ host: "example" });
console.log(sum());
export {};
