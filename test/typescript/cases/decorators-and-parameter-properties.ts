// absent: initial
function logged<Method>(method: Method, context: ClassMethodDecoratorContext): Method {
  console.log("decorated", context.name);
  return method;
}
function initial(): number {
  return Number("3");
}
const before = console.log("before");
class Account {
  constructor(
    private balance: number = initial(),
    public readonly owner?: string,
  ) {}
  @logged
  total(): number {
    return this.balance;
  }
}
console.log(before, new Account().total());
export {};
