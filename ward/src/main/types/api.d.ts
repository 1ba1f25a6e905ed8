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
  engine: string;
  parameterVersion: number;
}

interface Bed {
  id: string;
  label: string;
  stay: string;
  patient: Patient | null;
  vacant: boolean;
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
  kind: "acknowledged" | "snoozed" | "false_alarm";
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
  baselineQtcMillis: number | null;
}

interface TrendEvent {
  kind: "alert" | "note" | "parameters" | "limits" | "baseline" | "move";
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
  state: "running" | "awaiting_approval" | "approved" | "declined" | "published" | "refused";
  at: number;
  reason: string;
  data: string;
  decidedBy: string;
  generations: number;
  scores: Record<string, number | null>;
  convergence: { generation: number; bestCost: number | null }[];
}
