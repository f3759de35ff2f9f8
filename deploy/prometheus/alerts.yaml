# Alerts about the service itself. Findings go to Alertmanager directly.
groups:
  - name: sigtel
    rules:
      - alert: SigtelDown
        expr: absent(sigtel_territories_held)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No sigtel instance is reporting, so no signal failure will be noticed.
      - alert: SigtelNoEvents
        expr: sum(increase(sigtel_events_received_total[15m])) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: No event has reached sigtel for 15 minutes.
      - alert: SigtelStoreDamaged
        expr: sigtel_store_damaged > 0
        labels: {severity: warning}
        annotations:
          summary: The store has lost rows to damage. Findings are kept, but history may be incomplete.
      - alert: SigtelIntakeStopped
        expr: sigtel_intake_stopped == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The buffer is full, and new events are not being judged.
      - alert: SigtelKafkaUnreachable
        expr: sigtel_kafka_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: sigtel cannot reach any Kafka broker.
      # A loss is found at start-up, so the series may begin above zero.
      - alert: SigtelRecordsLost
        expr: increase(sigtel_records_lost_total[1h]) > 0 or sigtel_records_lost_total > 0 unless sigtel_records_lost_total offset 1h
        labels: {severity: critical}
        annotations:
          summary: Events aged out of the topic before they were read.
      - alert: SigtelTerritoriesNotJudged
        expr: sigtel_territories_loading > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Some territories have not loaded, and are not being judged.
      - alert: SigtelNotificationsFailing
        expr: rate(sigtel_notifications_failed_total[5m]) > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Findings are not reaching a receiver.
      - alert: SigtelStoreFailing
        expr: sigtel_store_up == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: ClickHouse is not taking writes. Alerts go on until the buffer is full.
      - alert: SigtelFallingBehind
        expr: sigtel_kafka_lag > 100000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: sigtel is not keeping up with the events topic.
      - alert: SigtelAlertsSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(sigtel_alert_delay_seconds_bucket[15m]))) > 10
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Findings are announced more than 10 s late; a recorder or its link may be behind.
      - alert: SigtelLinesRejected
        expr: rate(sigtel_events_rejected_total[15m]) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: A source keeps sending lines that are not events.
      - alert: SigtelTerritoryFileFaulty
        expr: sigtel_territories_faulty == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A changed territory file cannot be used, and the old one is still in force.
      - alert: SigtelAccidentCallOwed
        expr: max(sigtel_reports_owed{state="call-owed"}) > 0
        labels: {severity: critical}
        annotations:
          summary: An accident is flagged on a false-proceed report, and the FRA must be telephoned within 24 hours.
      - alert: SigtelReportDue
        expr: max by (state) (sigtel_reports_owed{state=~"due-soon|overdue"}) > 0
        labels: {severity: warning}
        annotations:
          summary: A false-proceed report is due at the FRA within five days, or is overdue.
