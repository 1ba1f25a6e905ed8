# promtool test rules deploy/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a healthy ward raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="isoline"}', values: 1x30}
      - {series: 'isoline_service_ready{service="topology"}', values: 1x30}
      - {series: 'isoline_service_ready{service="ward"}', values: 1x30}
      - {series: 'isoline_topology_beds{state="measured"}', values: 90x30}
      - {series: 'isoline_topology_beds{state="not_measured"}', values: 10x30}
      - {series: isoline_topology_lag_records, values: 900x30}
      - {series: isoline_topology_chunks_total, values: 0+6000x30}
      - {series: 'isoline_topology_latency_seconds_bucket{le="2.5"}', values: 0+5990x30}
      - {series: 'isoline_topology_latency_seconds_bucket{le="+Inf"}', values: 0+6000x30}
      - {series: 'isoline_topology_rejected_total{cause="invalid"}', values: 0x14 1x15}
      - {series: 'isoline_parameters_version{instance="a"}', values: 3x30}
      - {series: 'isoline_parameters_version{instance="b"}', values: 3x30}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[30m])', eval_time: 30m, exp_samples: []}

  - name: every rule fires on its trouble
    interval: 1m
    input_series:
      - {series: 'up{job="isoline"}', values: 0x30}
      - {series: 'isoline_service_ready{service="topology"}', values: 0x30}
      - {series: 'isoline_topology_beds{state="measured"}', values: 40x30}
      - {series: 'isoline_topology_beds{state="not_measured"}', values: 60x30}
      - {series: isoline_topology_lag_records, values: 1200x30}
      - {series: isoline_topology_chunks_total, values: 6000x30}
      - {series: 'isoline_topology_latency_seconds_bucket{le="2.5"}', values: 0+90x30}
      - {series: 'isoline_topology_latency_seconds_bucket{le="5"}', values: 0+100x30}
      - {series: 'isoline_topology_latency_seconds_bucket{le="+Inf"}', values: 0+100x30}
      - {series: 'isoline_topology_rejected_total{cause="invalid"}', values: 0+1x30}
      - {series: isoline_topology_bed_faults_total, values: 0x25 1x5}
      - {series: isoline_topology_misplaced_chunks_total, values: 0x25 1x5}
      - {series: isoline_parameters_refused_total, values: 0x25 1x5}
      - {series: 'isoline_parameters_version{instance="a"}', values: 3x30}
      - {series: 'isoline_parameters_version{instance="b"}', values: 2x30}
      - {series: isoline_notify_failing_seconds, values: 0+60x30}
      - {series: 'isoline_notify_deliveries_total{outcome="abandoned"}', values: 0x25 1x5}
      - {series: 'isoline_gateway_chunks_total{outcome="pushed_back"}', values: 0+5x30}
      - {series: isoline_canary_age_seconds, values: 0+60x30}
      - {series: 'isoline_gateway_chunks_total{outcome="no_room"}', values: 0+5x30}
      - {series: isoline_ward_audit_lost_total, values: 0x25 1x5}
    promql_expr_test:
      - expr: count(count by (alertname) (ALERTS{alertstate="firing"}))
        eval_time: 30m
        exp_samples: [{labels: "{}", value: 19}]
