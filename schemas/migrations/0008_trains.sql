-- A row for each train's stay on a track. As with measurements, the highest revision stands. There is one for every other track
-- event, so times are kept as differences, which pack well, and a train's name is kept in its parts.
CREATE TABLE IF NOT EXISTS train_movement_log
(
    time DateTime64(3, 'UTC') COMMENT 'Of entry' CODEC(Delta, ZSTD),
    territory LowCardinality(String) CODEC(ZSTD),
    site LowCardinality(String) CODEC(ZSTD),
    track LowCardinality(String) CODEC(ZSTD),
    stay_ms Int64 COMMENT '-1 while the train is there' CODEC(ZSTD),
    train_site LowCardinality(String) CODEC(ZSTD),
    train_track LowCardinality(String) CODEC(ZSTD),
    train_since DateTime64(3, 'UTC') CODEC(ZSTD),
    direction LowCardinality(String) CODEC(ZSTD),
    locomotive LowCardinality(String) CODEC(ZSTD),
    withdrawn Bool CODEC(ZSTD),
    revision Int64 CODEC(Delta, ZSTD),
    judged_after_ms Int64 COMMENT 'From the exit, or from the entry while there is none' CODEC(ZSTD),
    judged_at Int64 ALIAS toUnixTimestamp64Milli(time) + greatest(stay_ms, 0) + judged_after_ms,
    INDEX by_judged_at toUnixTimestamp64Milli(time) + greatest(stay_ms, 0) + judged_after_ms TYPE minmax
)
ENGINE = ReplacingMergeTree(revision)
PARTITION BY toYYYYMM(time)
ORDER BY (territory, time, site, track)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

CREATE OR REPLACE VIEW train_movements AS
SELECT
    time AS entered, if(stay_ms < 0, NULL, time + toIntervalMillisecond(stay_ms)) AS exited, territory, site, track,
    concat(train_site, '/', train_track, '@', formatDateTimeInJodaSyntax(train_since, 'yyyy-MM-dd''T''HH:mm:ss.SSS'), 'Z') AS train,
    nullIf(stored.direction, '') AS direction, nullIf(stored.locomotive, '') AS locomotive
FROM train_movement_log AS stored FINAL
WHERE NOT withdrawn;

-- The train that a finding is about. New columns go at the end, for whatever reads them by position.
ALTER TABLE finding_log
    ADD COLUMN IF NOT EXISTS train Nullable(String) CODEC(ZSTD),
    ADD COLUMN IF NOT EXISTS direction LowCardinality(Nullable(String)),
    ADD COLUMN IF NOT EXISTS locomotive LowCardinality(Nullable(String)),
    ADD COLUMN IF NOT EXISTS train_behind Nullable(String) CODEC(ZSTD);

-- A view keeps the columns that it was made with.
CREATE OR REPLACE VIEW finding_states AS
SELECT * REPLACE (
    JSONExtract(stored.evidence, 'Array(Tuple(time String, unit String, point String, value String, seq Nullable(Int64)))') AS evidence)
FROM finding_log AS stored FINAL;

CREATE OR REPLACE VIEW findings AS
SELECT
    id, rule, severity, territory, site, subject, start, end, measured, `limit`, measure, section, defect_code,
    reportable, withdrawn, summary, evidence, train, direction, locomotive, train_behind
FROM finding_states
WHERE NOT withdrawn;

-- A snapshot is used only under the maintenance windows that it was judged under.
ALTER TABLE snapshots ADD COLUMN IF NOT EXISTS maintenance Int64 COMMENT 'A digest of the windows up to its time; 0 for none';
