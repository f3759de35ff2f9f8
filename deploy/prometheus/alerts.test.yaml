# promtool test rules deploy/prometheus/alerts.test.yaml
rule_files: [alerts.yaml]
tests:
  - name: a healthy service raises nothing
    interval: 1m
    input_series:
      - {series: sigtel_territories_held, values: 5x120}
      - {series: sigtel_events_received_total, values: 0+100x120}
      - {series: sigtel_records_lost_total, values: 0x120}
      - {series: sigtel_store_up, values: 1x120}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 2h, exp_samples: []}

  - name: an outage of the store, and a loss found at start-up
    interval: 1m
    input_series:
      - {series: sigtel_territories_held, values: 5x10}
      - {series: sigtel_events_received_total, values: 0+100x10}
      - {series: sigtel_records_lost_total, values: 7x10}
      - {series: sigtel_store_up, values: 1x4 0x6}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="SigtelStoreFailing"}', value: 1}
          - {labels: '{alertname="SigtelRecordsLost"}', value: 1}

  - name: a feed that stops, and then the service
    interval: 1m
    input_series:
      - {series: sigtel_territories_held, values: 5x40}
      - {series: sigtel_events_received_total, values: 0+100x5 500x35}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
        exp_samples: [{labels: '{alertname="SigtelNoEvents"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 70m
        exp_samples: [{labels: '{alertname="SigtelDown"}', value: 1}]
