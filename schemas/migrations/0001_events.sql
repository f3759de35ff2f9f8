-- The sort key is an event's whole identity, so storing it again changes nothing. The territory is no part of it:
-- a corrected territory file must not double the events.
CREATE TABLE IF NOT EXISTS event_log
(
    time DateTime64(3, 'UTC') CODEC(Delta, ZSTD),
    unit LowCardinality(String) CODEC(ZSTD),
    point LowCardinality(String) CODEC(ZSTD),
    value LowCardinality(String) CODEC(ZSTD),
    seq Int64 COMMENT '-1 where the unit has no counter' CODEC(Delta, ZSTD),
    ordinal UInt16 COMMENT 'Counts the changes of one point under one time and seq' CODEC(ZSTD),
    territory LowCardinality(String) CODEC(ZSTD),
    stored_at DateTime64(6, 'UTC') DEFAULT now64(6) COMMENT 'Shows which snapshots the event outdates' CODEC(Delta, ZSTD),
    INDEX by_stored_at stored_at TYPE minmax,
    INDEX by_territory territory TYPE set(0)
)
ENGINE = ReplacingMergeTree
PARTITION BY toYYYYMM(time)
ORDER BY (unit, time, seq, ordinal, point, value)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

CREATE OR REPLACE VIEW events AS
SELECT time, unit, point, value, nullIf(stored.seq, -1) AS seq, territory, ordinal, toFloat64OrNull(CAST(value AS String)) AS number
FROM event_log AS stored FINAL;
