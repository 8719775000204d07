// compiler: {"experimentalDecorators": true}
function inject(_target: object, _key: unknown, index: number): void {
  console.log("injected", index);
}
function register(): void {
  class Shop {
    constructor(@inject _cart: object) {}
  }
  Shop;
}
register();
export {};
