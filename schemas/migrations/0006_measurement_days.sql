-- Each day's extremes, so that ranking a railroad's timers and switches need not read every measurement. Extremes are the same
-- however often a row is stored. One that is later withdrawn stays here, so figures that are shown come from measurement_log.
CREATE TABLE IF NOT EXISTS measurement_days
(
    day DateTime('UTC'),
    territory LowCardinality(String),
    site LowCardinality(String),
    signal LowCardinality(String) COMMENT 'Only where the timer is the signal''s',
    switch LowCardinality(String) COMMENT 'Only where it is not',
    kind LowCardinality(String),
    required_ms Int64,
    quickest_ms SimpleAggregateFunction(min, Int64),
    longest_ms SimpleAggregateFunction(max, Int64),
    quickest_sound_ms SimpleAggregateFunction(min, Nullable(Int64)) COMMENT 'Of those within the limit'
)
ENGINE = AggregatingMergeTree
ORDER BY (kind, day, territory, site, signal, switch, required_ms)
SETTINGS fsync_after_insert = 1;

CREATE MATERIALIZED VIEW IF NOT EXISTS measurement_days_feed TO measurement_days AS
SELECT
    toStartOfDay(time) AS day, territory, site, if(kind IN ('time-locking', 'approach-locking'), taken.signal, '') AS signal,
    if(kind IN ('time-locking', 'approach-locking'), '', taken.switch) AS switch, kind, required_ms,
    min(measured_ms) AS quickest_ms, max(measured_ms) AS longest_ms,
    minOrNullIf(measured_ms, measured_ms >= if(kind = 'route-locking', 1, 0.9) * required_ms) AS quickest_sound_ms
FROM measurement_log AS taken WHERE NOT withdrawn GROUP BY day, territory, site, signal, switch, kind, required_ms;

INSERT INTO measurement_days
SELECT
    toStartOfDay(time) AS day, territory, site, if(kind IN ('time-locking', 'approach-locking'), taken.signal, '') AS signal,
    if(kind IN ('time-locking', 'approach-locking'), '', taken.switch) AS switch, kind, required_ms,
    min(measured_ms) AS quickest_ms, max(measured_ms) AS longest_ms,
    minOrNullIf(measured_ms, measured_ms >= if(kind = 'route-locking', 1, 0.9) * required_ms) AS quickest_sound_ms
FROM measurement_log AS taken WHERE NOT withdrawn GROUP BY day, territory, site, signal, switch, kind, required_ms;
