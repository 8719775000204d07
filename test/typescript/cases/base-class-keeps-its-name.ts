const Base: new () => { ready: boolean } = (() => {
  const Base = function () {};
  Base.prototype = { ready: true };
  return Base as any;
})();
export class Task extends Base {}
console.log(new Task().ready, Base.name);
