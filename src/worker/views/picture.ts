import { fullPicture } from "../../core/messages/full-picture";
import { pictureOf as paint } from "./picture/picture";
import type { Stage } from "./render/stage";

export const pictureOf = (stage: Stage): object => fullPicture(paint(stage));
