// compiler: {"experimentalDecorators": true}
// present: WIDTH
const WIDTH = 3;
const column = (width: number) => (_target: object, key: string) => console.log(key, width);
export abstract class Row {
  // @ts-ignore
  @column(WIDTH)
  abstract id: number;
}
