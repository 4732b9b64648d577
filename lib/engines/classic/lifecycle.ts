import { extended, type Flapping, flaps, hasChange, type History } from "./flapping";

export interface LifecycleSettings {
  /** The consecutive active runs at which an alert becomes new. */
  delay: number;
  /** The most alerts that one run may report, and the most recovered ones that are remembered. */
  limit: number;
  flapping?: Flapping;
}

/** A recovered alert, kept in case it returns. */
interface Remembered {
  id: string;
  history: History;
  flapping: boolean;
}

interface Tracked<Report> extends Remembered {
  /** The latest. */
  report: Report;
  /** Absent while the alert is delayed. */
  start?: number;
  activeRuns: number;
  /** The silent runs for which flapping has held it. */
  pending: number;
}

export interface Alerts<Report> {
  active: readonly Tracked<Report>[];
  recovered: readonly Remembered[];
}

export interface Change<Report> {
  alert: Tracked<Report> & { start: number };
  status: "new" | "ongoing" | "recovered";
  /** Why it is active though this run did not report it. */
  heldBy?: "flapping" | "limit";
}

export interface Step<Report> {
  alerts: Alerts<Report>;
  /** Of every alert that is active or has just recovered. Delayed ones have none. */
  changes: Change<Report>[];
  overLimit: boolean;
  /** How many recovered alerts the cap made it forget early. */
  dropped: number;
}

/** Past the limit, earlier alerts keep their places, and the first of the rest take what room is left. */
function admitted<Report extends { id: string }>(reports: readonly Report[], known: Set<string>, limit: number) {
  let room = limit - known.size;
  return reports.slice(0, limit).filter(({ id }) => known.has(id) || room-- > 0);
}

/** What Kibana's alerting framework makes of one run's reports, which have distinct ids. Changes no argument. */
export function advance<Report extends { id: string }>(
  before: Alerts<Report>,
  reports: readonly Report[],
  now: number,
  { delay, limit, flapping }: LifecycleSettings,
): Step<Report> {
  const overLimit = reports.length > limit;
  const taken = overLimit ? admitted(reports, new Set(before.active.map(({ id }) => id)), limit) : reports;
  const unseen = new Map(taken.map((report) => [report.id, report]));
  const active: Tracked<Report>[] = [];
  const recovered: Remembered[] = [];
  const changes: Change<Report>[] = [];

  const keep = (alert: Tracked<Report>, heldBy?: Change<Report>["heldBy"]) => {
    active.push(alert);
    alert.activeRuns++;
    const status = alert.start === undefined ? "new" : "ongoing";
    if (status === "new" && alert.activeRuns < delay) return;
    changes.push({ alert: Object.assign(alert, { start: alert.start ?? now }), status, heldBy });
  };

  for (const earlier of before.active) {
    const { id, start } = earlier;
    const report = unseen.get(id);
    unseen.delete(id);
    const silent = !report && !overLimit;
    const flagged = flaps(earlier.history, earlier.flapping, flapping);
    const history = extended(earlier.history, silent, flapping);
    const pending = silent ? earlier.pending + 1 : 0;
    const alert = { ...earlier, report: report ?? earlier.report, history, flapping: flagged, pending };
    if (!silent) keep(alert, report ? undefined : "limit");
    else if (flapping && flagged && pending < flapping.threshold) keep(alert, "flapping");
    else if (start !== undefined) {
      changes.push({ alert: { ...alert, start, activeRuns: 0, pending: 0 }, status: "recovered" });
      recovered.push({ id, history, flapping: flagged });
    }
  }

  const inherited = new Map<string, History>();
  for (const { id, history, flapping: flagged } of before.recovered) {
    if (unseen.has(id)) inherited.set(id, history);
    else recovered.push({ id, history: extended(history, false, flapping), flapping: flagged });
  }
  for (const [id, report] of unseen) {
    const history = extended(inherited.get(id) ?? "", true, flapping);
    keep({ id, report, history, flapping: false, activeRuns: 0, pending: 0 });
  }

  if (!flapping) return { alerts: { active, recovered: [] }, changes, overLimit, dropped: 0 };
  const excess = recovered.length > limit ? recovered.sort(shortestFirst).splice(limit) : [];
  const alerts = { active, recovered: recovered.filter(worthRemembering) };
  return { alerts, changes, overLimit, dropped: excess.filter(worthRemembering).length };
}

const shortestFirst = (a: Remembered, b: Remembered) => a.history.length - b.history.length;
const worthRemembering = ({ flapping, history }: Remembered) => flapping || hasChange(history);
