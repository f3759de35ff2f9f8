# Offers the metrics to Prometheus on port 8889, and prints traces and logs. Point those at your own backends.
receivers:
  otlp:
    protocols:
      grpc: {endpoint: "0.0.0.0:4317"}
exporters:
  prometheus: {endpoint: "0.0.0.0:8889"}
  debug: {}
service:
  pipelines:
    metrics: {receivers: [otlp], exporters: [prometheus]}
    traces: {receivers: [otlp], exporters: [debug]}
    logs: {receivers: [otlp], exporters: [debug]}
