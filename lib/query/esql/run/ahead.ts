import type { Cell } from "../../table/table";
import type { Run } from "./pipeline";

export type Window = NonNullable<Run["window"]>;
type Answer = Cell[][];

/** Answers the first few of the windows, or none. */
export type AnswerMany = (windows: readonly Window[]) => Answer[];

const [FEWEST, MOST] = [4, 256];

/**
 * A rule's windows mostly move by equal steps, and answering many at once costs far less than one by one. So it guesses
 * the next windows, more of them each time that it was right. Undefined means: answer this one by itself.
 */
export function lookingAhead(answerMany: AnswerMany): (window: Window) => Answer | undefined {
  let last: Window = { after: NaN, through: NaN };
  let lastStep = NaN;
  let held = { first: last, step: NaN, asked: 0, answers: [] as Answer[] };
  /** Windows to let pass before the next try, and after the next failure. */
  let [pause, nextPause] = [0, 1];

  return (window) => {
    const step = window.through - last.through;
    const isSteady = step > 0 && step === lastStep && window.after - last.after === step;
    last = window;
    lastStep = step;

    const { first, answers } = held;
    const moved = window.through - first.through;
    const place = window.after - first.after === moved && moved >= 0 ? moved / held.step : NaN;
    if (Number.isInteger(place) && place < answers.length) return answers[place];
    if (!isSteady || pause-- > 0) return undefined;

    const wanted = place !== answers.length ? 0 : answers.length < held.asked ? answers.length : 2 * answers.length;
    const asked = Math.min(Math.max(wanted, FEWEST), MOST);
    const windows: Window[] = [];
    for (let at = 0; at < asked; at++)
      windows.push({ after: window.after + at * step, through: window.through + at * step });
    held = { first: window, step, asked, answers: answerMany(windows) };
    if (held.answers.length === 0) pause = nextPause *= 2;
    return held.answers[0];
  };
}
