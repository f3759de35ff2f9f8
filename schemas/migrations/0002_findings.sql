-- A row for each state of a finding. The highest revision is the one that stands.
CREATE TABLE IF NOT EXISTS finding_log
(
    id String,
    rule LowCardinality(String),
    severity LowCardinality(String),
    territory LowCardinality(String),
    site LowCardinality(String),
    subject LowCardinality(String),
    start DateTime64(3, 'UTC'),
    end Nullable(DateTime64(3, 'UTC')),
    measured Nullable(Float64),
    `limit` Nullable(Float64),
    measure LowCardinality(Nullable(String)),
    section LowCardinality(Nullable(String)),
    defect_code LowCardinality(Nullable(String)),
    reportable Bool,
    withdrawn Bool,
    withdrawn_reason Nullable(String),
    summary String CODEC(ZSTD),
    evidence String COMMENT 'JSON' CODEC(ZSTD),
    revision Int64,
    judged_at Int64 COMMENT 'The event time of its last change, in Unix ms; -1 if the live service raised it by the wall clock',
    announced Int64 COMMENT 'The revision at which the live service last announced it; 0 if never',
    announced_at Int64 COMMENT 'When that was, in Unix microseconds'
)
ENGINE = ReplacingMergeTree(revision)
PARTITION BY toYYYYMM(start)
ORDER BY (territory, start, id)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

CREATE OR REPLACE VIEW finding_states AS
SELECT * REPLACE (
    JSONExtract(stored.evidence, 'Array(Tuple(time String, unit String, point String, value String, seq Nullable(Int64)))') AS evidence)
FROM finding_log AS stored FINAL;

CREATE OR REPLACE VIEW findings AS
SELECT
    id, rule, severity, territory, site, subject, start, end, measured, `limit`, measure, section, defect_code,
    reportable, withdrawn, summary, evidence
FROM finding_states
WHERE NOT withdrawn;
