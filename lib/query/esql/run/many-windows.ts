import { cellAt, type Cell } from "../../table/table";
import type { AnswerMany, Window } from "./ahead";
import type { Frame } from "./frame";
import { type Pipeline, through } from "./pipeline";
import type { Stretch } from "./stretches";
import { storedTerm } from "./term";
import { numeric } from "./vector";

/** The rows of all windows together, each time that they occur: where STATS reads them so, and where it reads them once. */
const [MOST_ROWS, MOST_ROWS_IN_PANES] = [1 << 16, 1 << 20];
/** Thousands of rules may each hold this much until its windows come. */
const MOST_CELLS = 1 << 12;

/** Which of the windows a row of the summary belongs to. */
const WINDOW = storedTerm("integer", true);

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
    let room = opening.readsOnce ? MOST_ROWS_IN_PANES : MOST_ROWS;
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
    const { summary, bounds } = opening.summarize(events.window(base, last), within);
    const places = new Float64Array(summary.size);
    within.forEach((_, place) => places.fill(place, bounds[place], bounds[place + 1]));
    const left = through(together, summary.store(WINDOW, numeric(places)));
    const windowOf = left.get(WINDOW);

    const answers: Cell[][][] = [];
    let ofNoRows: Cell[][] | undefined;
    for (let start = 0, end = 0, cells = 0; answers.length < within.length && cells < MOST_CELLS; start = end) {
      while (end < left.size && cellAt(windowOf, end) === answers.length) end++;
      const rows = (start === end && ofNoRows) || answerOf(through(apart, left.window(start, end)));
      if (start === end) ofNoRows = rows;
      answers.push(rows);
      cells += rows.length * (rows[0]?.length ?? 0);
    }
    return answers;
  };
  return (windows) => pipeline.inAdvance(() => answer(windows)) ?? [];
}
