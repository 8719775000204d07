// present: identity
function identity<Value>(value: Value): Value {
  return value;
}
export const same = identity({ size: [1] });
console.log(same.size.map((each) => each + 1));
