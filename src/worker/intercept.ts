export type Proceed = (args: unknown[]) => unknown;
type Interceptor<Self> = (args: unknown[], proceed: Proceed, self: Self) => unknown;

/** Routes calls of an object's methods through `interceptor`. Each worker has its own copy of Node's built-ins. */
export function intercept<Self extends object>(owner: Self, methods: string[], interceptor: Interceptor<Self>): void {
  const apply = (original: () => unknown, self: Self, args: unknown[]): unknown =>
    interceptor(args, (changed) => Reflect.apply(original, self, changed), self);
  for (const method of methods) {
    const original: unknown = Reflect.get(owner, method);
    if (typeof original === "function") Reflect.set(owner, method, new Proxy(original, { apply }));
  }
}

/** Calls `before` with the arguments of each `new` of one of the owner's classes. */
export function interceptNew(owner: object, name: string, before: (args: unknown[]) => void): void {
  const construct = (original: new () => object, args: unknown[], kind: new () => object): object => {
    before(args);
    return Reflect.construct(original, args, kind);
  };
  Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { construct }));
}
