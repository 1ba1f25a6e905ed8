# Prometheus alerting rules. docs/operations.md says what each one means and what to do.
# They expect every Isoline process to be scraped under the job name "isoline".
groups:
  - name: isoline
    rules:
      - alert: IsolineTopologyAbsent
        expr: absent(isoline_service_ready{service="topology"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No topology instance is ready, so no bed is measured."}
      - alert: IsolineWardAbsent
        expr: absent(isoline_service_ready{service="ward"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No ward is ready, so alerts reach no page and no pager."}
      - alert: IsolineProcessDown
        expr: up{job="isoline"} == 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.instance }} does not answer."}
      - alert: IsolineServiceNotReady
        expr: isoline_service_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.service }} on {{ $labels.instance }} is not ready."}
      - alert: IsolineFallingBehind
        expr: max(isoline_topology_lag_records) > 10 * sum(isoline_topology_beds) + 100
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "{{ $value }} chunks wait to be measured."}
      - alert: IsolineSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(isoline_topology_latency_seconds_bucket[5m]))) > 2.5
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "One chunk in a hundred waits over 2.5 s."}
      - alert: IsolineNoSignal
        expr: sum(rate(isoline_topology_chunks_total[1m])) == 0 and sum(isoline_topology_beds) > 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Beds are being monitored, but no chunk is being processed."}
      - alert: IsolineManyBedsUnmeasured
        expr: sum(isoline_topology_beds{state="measured"}) / sum(isoline_topology_beds) < 0.5
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Fewer than half of the beds have a QT."}
      - alert: IsolineChunksRejected
        expr: sum by (cause) (increase(isoline_topology_rejected_total[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Chunks keep being rejected as {{ $labels.cause }}."}
      - alert: IsolineNoRoomForBeds
        expr: >-
          increase(isoline_topology_rejected_total{cause="too_many_beds"}[2m]) > 0
          or increase(isoline_gateway_chunks_total{outcome="no_room"}[2m]) > 0
        labels: {severity: critical}
        annotations: {summary: "Beds are refused for lack of room, and are not monitored."}
      - alert: IsolineBedReset
        expr: increase(isoline_topology_bed_faults_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "A fault in processing has reset a bed."}
      - alert: IsolineChunksMisplaced
        expr: increase(isoline_topology_misplaced_chunks_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "A sender puts a bed's chunks on the wrong partition."}
      - alert: IsolineParametersRefused
        expr: increase(isoline_parameters_refused_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "An invalid parameter set was refused; the last good one stays."}
      - alert: IsolineParametersDiffer
        expr: max(isoline_parameters_version) != min(isoline_parameters_version)
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Instances measure with different default parameter sets."}
      - alert: IsolineDeliveryFailing
        expr: isoline_notify_failing_seconds > 60
        labels: {severity: critical}
        annotations: {summary: "Alerts are not reaching {{ $labels.receiver }}."}
      - alert: IsolineDeliveryAbandoned
        expr: increase(isoline_notify_deliveries_total{outcome="abandoned"}[10m]) > 0
        labels: {severity: critical}
        annotations: {summary: "A message for {{ $labels.receiver }} was given up."}
      - alert: IsolineCanarySilent
        expr: min by (receiver) (isoline_canary_age_seconds) > 900
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "The canary's alerts are not reaching {{ $labels.receiver }}."}
      - alert: IsolineGatewayPushingBack
        expr: increase(isoline_gateway_chunks_total{outcome="pushed_back"}[2m]) > 0
        for: 3m
        labels: {severity: warning}
        annotations: {summary: "The gateway keeps asking senders to try again."}
      - alert: IsolineAuditLost
        expr: increase(isoline_ward_audit_lost_total[10m]) > 0
        labels: {severity: warning}
        annotations: {summary: "The ward could not store an audit record."}
