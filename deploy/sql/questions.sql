-- Pharmacy: which patients in a bed had a QTc over 500 ms, or 60 ms over their baseline, in the
-- last day, and for how long?
CREATE VIEW long_qt_today AS
SELECT patient_id, stays.bed, round(max(qtc_ms)) AS longest_qtc_ms,
       sum(end_at - start_at) AS time_over
FROM intervals JOIN stays USING (stay_id)
WHERE ended_at IS NULL AND arrived_at > now() - interval '1 day'
  AND (qtc_ms > 500 OR qtc_ms - baseline_qtc_ms > 60)
GROUP BY patient_id, stays.bed;

-- Quality: how many alerts of each kind were raised each week, how many were answered, and how soon?
CREATE VIEW alert_answers AS
SELECT date_trunc('week', raised_at) AS week, kind, count(*) AS raised, count(answered_at) AS answered,
       percentile_cont(0.5) WITHIN GROUP (ORDER BY answered_at - raised_at) AS median_wait
FROM (SELECT kind, min(changed_at) FILTER (WHERE state = 'raised') AS raised_at,
             min(changed_at) FILTER (WHERE state = 'acknowledged') AS answered_at
      FROM alerts GROUP BY alert_id, kind) AS each_alert
WHERE raised_at IS NOT NULL
GROUP BY week, kind;

-- Quality: for what share of its signal did each bed have a QT each day, and what was most often
-- in the way?
CREATE VIEW measured_share AS
SELECT arrived_at::date AS day, bed, round(100.0 * avg((status = 'ok')::int)) AS percent_with_qt,
       mode() WITHIN GROUP (ORDER BY status) FILTER (WHERE status <> 'ok') AS usual_cause
FROM intervals
GROUP BY day, bed;
