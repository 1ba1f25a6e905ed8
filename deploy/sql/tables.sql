-- The tables that the Connect sink fills. A record that comes twice overwrites its own row.

CREATE TABLE stays (
  stay_id    text PRIMARY KEY,
  bed        text NOT NULL,         -- where it is now, or ended
  patient_id text,
  authority  text,
  visit      text,
  started_at timestamptz NOT NULL,
  ended_at   timestamptz
);

CREATE TABLE intervals (
  bed             text,
  start_at        timestamptz,      -- by the device's clock
  end_at          timestamptz NOT NULL,
  arrived_at      timestamptz NOT NULL,
  stay_id         text,             -- null when nobody was admitted
  status          text NOT NULL,    -- ok, or why there is no QT
  hr_bpm          real,
  pr_ms           real,
  qrs_ms          real,
  qt_ms           real,
  qtc_ms          real,
  formula         text NOT NULL,
  baseline_qtc_ms real,
  PRIMARY KEY (bed, start_at)
);
CREATE INDEX ON intervals (stay_id, arrived_at);

-- One row for each change of an alert.
CREATE TABLE alerts (
  alert_id   text,
  state      text,                  -- raised, updated, acknowledged or cleared
  changed_at timestamptz,           -- by the wall clock
  bed        text NOT NULL,
  stay_id    text,
  kind       text NOT NULL,
  value_ms   real,
  limit_ms   real,
  PRIMARY KEY (alert_id, state, changed_at)
);
