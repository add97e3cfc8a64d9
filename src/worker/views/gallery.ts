/** Collects the images that go with one picture. */
export class Gallery {
  readonly images: { data: string; mimeType: string }[] = [];
}
