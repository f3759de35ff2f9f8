-- Who last took each territory, and under which territory file. An instance whose claim is outranked stops writing.
CREATE TABLE IF NOT EXISTS claims
(
    territory String,
    revision Int64,
    fingerprint String,
    settled_through Int64 COMMENT 'Verdicts up to this event time came from another territory file or release, and are left alone'
)
ENGINE = ReplacingMergeTree(revision)
ORDER BY territory
SETTINGS fsync_after_insert = 1;

-- A cache: any of these rows can be deleted, at the cost of judging more events at the next start.
CREATE TABLE IF NOT EXISTS snapshots
(
    territory String,
    fingerprint String,
    through Int64,
    state String CODEC(NONE),
    stored_at DateTime64(6, 'UTC') DEFAULT now64(6)
)
ENGINE = ReplacingMergeTree(stored_at)
ORDER BY (territory, fingerprint, through)
TTL toDateTime(stored_at) + INTERVAL 30 DAY
SETTINGS index_granularity = 32;

-- Each receiver has had a territory's announcements up to this revision. The rest are sent again after a restart.
CREATE TABLE IF NOT EXISTS deliveries
(
    territory String,
    receiver String,
    revision Int64
)
ENGINE = ReplacingMergeTree(revision)
ORDER BY (territory, receiver)
SETTINGS fsync_after_insert = 1;

CREATE TABLE IF NOT EXISTS rejected_log
(
    time DateTime64(3, 'UTC'),
    source String,
    line Int64,
    reason String,
    bytes String CODEC(ZSTD)
)
ENGINE = ReplacingMergeTree
PARTITION BY toYYYYMM(time)
ORDER BY (time, source, line)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

CREATE OR REPLACE VIEW rejected AS
SELECT time, source, line, reason, bytes FROM rejected_log FINAL;
