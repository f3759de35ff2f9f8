-- Route releases and switch throws. As with findings, the highest revision stands.
CREATE TABLE IF NOT EXISTS measurement_log
(
    time DateTime64(3, 'UTC') CODEC(Delta, ZSTD),
    territory LowCardinality(String),
    site LowCardinality(String),
    signal LowCardinality(String),
    route LowCardinality(String),
    switch LowCardinality(String),
    kind LowCardinality(String),
    required_ms Int64 CODEC(ZSTD),
    measured_ms Int64 CODEC(T64, ZSTD),
    withdrawn Bool CODEC(ZSTD),
    revision Int64 CODEC(Delta, ZSTD),
    judged_at Int64 CODEC(Delta, ZSTD)
)
ENGINE = ReplacingMergeTree(revision)
PARTITION BY toYYYYMM(time)
ORDER BY (territory, site, switch, time, kind, signal, route)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

CREATE OR REPLACE VIEW route_releases AS
SELECT time, territory, site, signal, route, switch, kind, required_ms / 1000 AS required_s, measured_ms / 1000 AS measured_s
FROM measurement_log FINAL
WHERE NOT withdrawn AND kind NOT IN ('throw-to-normal', 'throw-to-reverse');

CREATE OR REPLACE VIEW switch_throws AS
SELECT time, territory, site, switch, if(kind = 'throw-to-normal', 'normal', 'reverse') AS position, measured_ms / 1000 AS seconds
FROM measurement_log FINAL
WHERE NOT withdrawn AND kind IN ('throw-to-normal', 'throw-to-reverse');
