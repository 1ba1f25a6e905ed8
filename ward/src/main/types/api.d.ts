// What the page reads from the API. openapi.yaml documents the fields.

type Role = "viewer" | "clinician" | "admin";
type Formula = "fridericia" | "bazett" | "framingham" | "hodges";
type Feed = "live" | "rebuilding" | "lost";

interface Page<T> {
  items: T[];
  next: string | null;
}

interface Patient {
  id: string;
  name: string;
}

interface Limits {
  formula: Formula;
  qtcHighMillis: number;
  qtcRiseMillis: number;
  prLongMillis: number;
  sustainSeconds: number;
  cannotAnalyzeSeconds: number;
  noBeatsSeconds: number;
  noDataSeconds: number;
  qtcCriticalMillis: number;
  criticalSeconds: number;
  ventricularSeconds: number;
  leadOffSeconds: number;
  wideQrs: "excess_width" | "bogossian";
}

interface Values {
  status: string;
  rhythm: string;
  judgedQtcMillis: number | null;
  heartRateBpm: number | null;
  prMillis: number | null;
  qrsMillis: number | null;
  qtMillis: number | null;
  qtcMillis: number | null;
}

interface Measurement extends Values {
  arrivedAt: number;
  rrMillis: number | null;
  wideQrsQtcMillis: number | null;
  qtSpreadMillis: number | null;
  baselineQtcMillis: number | null;
  qtcRiseMillis: number | null;
  formula: Formula;
  ventricularBeats: number | null;
  atrialBeats: number | null;
  couplets: number | null;
  runs: number | null;
  pauses: number | null;
  alternansMillis: number | null;
  alternansMicrovolts: number | null;
  qtAfterPauseMillis: number | null;
  leads: string[];
  qtLead: string | null;
  correction: {
    id: string;
    user: string;
    at: number;
    qtChangeMillis: number | null;
    noTEnd: boolean;
    holds: boolean;
  } | null;
  engine: string;
  parameterVersion: number;
}

interface Bed {
  id: string;
  label: string;
  stay: string;
  patient: Patient | null;
  unit: string;
  vacant: boolean;
  outdated: boolean;
  dose: DoseReview | null;
  limits: Limits;
  latest: Measurement | null;
  lastQtc: { millis: number; arrivedAt: number } | null;
  recentQtcMillis: (number | null)[];
}

interface Marks {
  pOn: number | null;
  qrsOn: number | null;
  qrsOff: number | null;
  tOff: number | null;
}

interface AveragedBeat {
  leads: string[];
  firstMillis: number;
  stepMillis: number;
  microvolts: number[][];
  marks: Marks;
  beats: number;
}

interface Evidence {
  id: string;
  measurement: Measurement;
  beat: AveragedBeat | null;
  baselineBeat: AveragedBeat | null;
}

interface BedDetail {
  bed: Bed;
  evidence: Evidence | null;
}

interface AlertResponse {
  kind: "acknowledged" | "snoozed" | "false_alarm" | "reopened";
  user: string;
  at: number;
  until: number | null;
  reason: string;
}

interface Alert {
  id: string;
  bed: string;
  label: string;
  stay: string;
  patient: Patient | null;
  kind: string;
  title: string;
  text: string;
  advice: string;
  priority: "high" | "medium" | "low" | "advisory";
  rank: number;
  technical: boolean;
  raisedAt: number;
  clearedAt: number | null;
  closedBy: string | null;
  valueMillis: number | null;
  worstMillis: number | null;
  limitMillis: number | null;
  wideQrs: boolean;
  response: AlertResponse | null;
  responses: AlertResponse[];
  askedAgainAt: number | null;
  episode: string;
  leading: boolean;
  unit: string;
}

/** The gravest alert of an episode, with the others. */
interface Item extends Alert {
  others: Alert[];
}

interface AlertDetail {
  alert: Alert;
  limits: Limits | null;
  evidence: Evidence | null;
}

interface TrendPoint extends Values {
  start: number;
  end: number;
  qtcMaxMillis: number | null;
  wideQrsQtcMillis: number | null;
  windows: number;
  formula: Formula;
  backfill: boolean;
  baselineQtcMillis: number | null;
}

interface TrendEvent {
  kind: string;
  at: number;
  until: number | null;
  text: string;
  user: string;
  alert: Alert | null;
}

interface Trend {
  from: number;
  to: number;
  complete: boolean;
  clockShiftMillis: number;
  limits: Limits;
  points: TrendPoint[];
  events: TrendEvent[];
  summary: { field: string; lowest: number | null; mean: number | null; highest: number | null }[];
}

interface Stay {
  id: string;
  patient: Patient | null;
  bed: string;
  label: string;
  startedAt: number;
  endedAt: number | null;
  canReturn: boolean;
}

interface StayDetail {
  stay: Stay;
  evidence: Evidence | null;
  others: Stay[];
}

interface Moment {
  at: number;
  evidence: Evidence;
  limits: Limits;
  runs: Run[];
  beats: MarkedBeat[];
}

interface ChartEntry {
  id: string;
  kind: "dose" | "potassium" | "magnesium" | "twelve_lead" | "signed";
  text: string;
  user: string;
  at: number;
  chartedAt: number;
  drug: string;
  amount: number | null;
  unit: string;
  conductionDefect: boolean;
  qtcMillis: number | null;
  withdrawal: object | null;
}

interface DoseValue {
  at: number;
  origin: "monitor" | "signed" | "twelve_lead";
  user: string;
  qtcMillis: number;
}

interface DoseReview {
  dose: ChartEntry;
  number: number;
  dueFrom: number;
  dueTo: number;
  before: DoseValue | null;
  after: DoseValue | null;
  changeMillis: number | null;
  changePercent: number | null;
  passed: string[];
  source: string;
}

interface Chart {
  formula: Formula;
  entries: ChartEntry[];
  doses: DoseReview[];
}

interface ShiftRow {
  stay: Stay;
  formula: Formula;
  last: { at: number; qtcMillis: number; riseMillis: number | null } | null;
  highestQtcMillis: number | null;
  changeMillis: number | null;
  signature: ChartEntry | null;
  doses: DoseReview[];
  alerts: Alert[];
}

interface Shift {
  from: number;
  to: number;
  rows: ShiftRow[];
}

interface Run {
  startMillis: number;
  rateHz: number;
  leads: string[];
  microvolts: (number | null)[][];
}

interface MarkedBeat {
  rMillis: number;
  kind: "normal" | "premature" | "ectopic" | "unknown";
  marks: Marks;
}

interface Signal {
  cursor: string;
  stretch: string;
  receivedAt: number;
  runs: Run[];
  beats: MarkedBeat[];
}

interface Traces {
  cursor: string;
  traces: { bed: string; runs: Run[] }[];
}

interface Receiver {
  name: string;
  healthy: boolean;
  pending: number;
  lastError: string | null;
}

interface Tick {
  now: number;
  feed: Feed;
  receivers: Receiver[];
  notices: Notice[];
}

interface Notice {
  id: string;
  at: number;
  text: string;
  bed: string;
  unit: string;
  stay: string;
}

interface PublishedSet {
  version: number;
  parentVersion: number;
  at: number;
  author: string;
  reason: string;
  removed: boolean;
  scores: Record<string, number | null>;
}

interface Tuning {
  scope: string;
  scopes: string[];
  active: PublishedSet | null;
  values: { name: string; value: string; shipped: string; unit: string; meaning: string }[];
  idle: { at: number; reason: string } | null;
}

interface TuningRun {
  id: string;
  scope: string;
  state:
    | "running"
    | "awaiting_approval"
    | "approved"
    | "declined"
    | "published"
    | "rolled_back"
    | "refused";
  at: number;
  reason: string;
  data: string;
  decidedBy: string;
  generations: number;
  scores: Record<string, number | null>;
  convergence: { generation: number; bestCost: number | null }[];
}
