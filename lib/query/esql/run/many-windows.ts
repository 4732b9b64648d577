import { once } from "../../../core/once";
import type { Cell, NumberColumn } from "../../table/table";
import type { AnswerMany, Window } from "./ahead";
import { newFloats } from "./allocate";
import type { Frame } from "./frame";
import { type Groups, groupStretches, type Stretch } from "./groups";
import { type Pipeline, through } from "./pipeline";
import { storedTerm } from "./term";
import { numeric, type Picks } from "./vector";

/** Of all the windows together, each time that they occur. */
const MOST_ROWS = 1 << 20;
/** Thousands of rules may each hold this much until its windows come. */
const MOST_CELLS = 1 << 12;

/** Which group a row of the summary came from. */
const GROUP = storedTerm("integer", true);

/** For each window, its rows of `left`, in the order that it would have alone: by the first rows of their groups. */
function rowsByWindow(left: Frame, { order, starts, stretchOf }: Groups & { stretchOf: Int32Array }) {
  const groups = (left.get(GROUP) as NumberColumn).numbers;
  const firstOf = (row: number) => order[starts[groups[row] as number] as number] ?? 0;
  const lists: (number[] | undefined)[] = [];
  for (let row = 0; row < left.size; row++) (lists[stretchOf[groups[row] as number] as number] ??= []).push(row);
  return (window: number): Picks | undefined => {
    const rows = lists[window]?.sort((a, b) => firstOf(a) - firstOf(b));
    return rows && Int32Array.from(rows);
  };
}

/**
 * For a query whose runs start with STATS. That, and the steps after it that treat each row by itself, are done on all
 * the windows' groups together. The rest is done for each window that has rows left.
 */
export function manyWindows(
  pipeline: Pipeline,
  events: Frame,
  stretchOf: (window: Window) => Stretch,
  answerOf: (frame: Frame) => Cell[][],
): AnswerMany | undefined {
  const { opening, steps } = pipeline;
  if (!opening) return undefined;
  const [together, apart] = [steps.slice(1, opening.steps), steps.slice(opening.steps)];

  const thatFit = (windows: readonly Window[]) => {
    const stretches: Stretch[] = [];
    let room = MOST_ROWS;
    for (const window of windows) {
      const stretch = stretchOf(window);
      if ((room -= stretch.end - stretch.start) < 0) break;
      stretches.push(stretch);
    }
    return stretches;
  };

  const answer: AnswerMany = (windows) => {
    const stretches = thatFit(windows);
    const [base = 0, last = 0] = [stretches[0]?.start, stretches.at(-1)?.end];
    if (stretches.length < 2) return [];
    const within = stretches.map(({ start, end }) => ({ start: start - base, end: end - base }));
    const span = events.window(base, last);
    const groups = groupStretches(opening.stats.idsIn(span), span.size, within);
    const summary = opening.stats.summarize(span, groups);
    const places = newFloats(groups.size);
    for (let place = 0; place < places.length; place++) places[place] = place;
    const left = through(together, summary.store(GROUP, numeric(places)));
    const rowsOf = rowsByWindow(left, groups);
    const finish = (rows: Picks) => answerOf(through(apart, left.pick(rows)));
    const ofNoRows = once(() => finish(new Int32Array(0)));

    const answers: Cell[][][] = [];
    for (let cells = 0; answers.length < within.length && cells < MOST_CELLS;) {
      const rows = rowsOf(answers.length);
      const answer = rows ? finish(rows) : ofNoRows();
      answers.push(answer);
      cells += answer.length * (answer[0]?.length ?? 0);
    }
    return answers;
  };
  return (windows) => pipeline.inAdvance(() => answer(windows)) ?? [];
}
