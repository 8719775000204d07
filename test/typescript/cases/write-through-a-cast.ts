// present: greet
let greet = (): string => "hello";
(greet as unknown) = () => "changed";
console.log(greet());
export {};
