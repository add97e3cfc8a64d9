import { syncBuiltinESMExports } from "node:module";

type Interceptor<Self> = (args: unknown[], proceed: (args: unknown[]) => unknown, self: Self) => unknown;

/** Routes calls of a Node built-in's methods through `interceptor`. Each worker has its own built-ins. */
export function intercept<Self extends object>(owner: Self, methods: string[], interceptor: Interceptor<Self>): void {
  for (const method of methods.filter((name) => name in owner)) {
    const apply = (original: () => unknown, self: Self, args: unknown[]): unknown =>
      interceptor(args, (changed) => Reflect.apply(original, self, changed), self);
    Reflect.set(owner, method, new Proxy(Object(Reflect.get(owner, method)), { apply }));
  }
  syncBuiltinESMExports();
}
