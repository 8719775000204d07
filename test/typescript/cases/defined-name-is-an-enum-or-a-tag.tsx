// flags: --define Level=1 --define Widget=null --define SIZE=2
// once: SIZE
enum Level { Low }
declare const Widget: (props: { size: number }) => null, SIZE: number;
export const view = (): unknown => <Widget size={SIZE} />;
console.log(Level.Low);
