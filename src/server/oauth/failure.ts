/** An error that a client gets in OAuth's own form. */
export class Failure extends Error {
  constructor(
    readonly error: string,
    description: string,
    readonly status = 400,
  ) {
    super(description);
  }
}
