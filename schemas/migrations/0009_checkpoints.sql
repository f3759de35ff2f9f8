-- What a territory's judge knew at each noon and midnight of event time. Judging again replaces them.
CREATE TABLE IF NOT EXISTS checkpoints
(
    territory String,
    through Int64,
    checkpoint String COMMENT 'JSON that every later release reads' CODEC(ZSTD(3)),
    maintenance Int64 COMMENT 'A digest of the windows up to its time; 0 for none',
    version String COMMENT 'The fingerprint of the territory file',
    build String,
    stored_at DateTime64(6, 'UTC') DEFAULT now64(6),
    state String COMMENT 'The exact state, for that file and build alone' CODEC(NONE) TTL toDateTime(stored_at) + INTERVAL 30 DAY,
    revision Int64
)
ENGINE = ReplacingMergeTree(revision)
ORDER BY (territory, through)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1, index_granularity = 8;

-- Where each territory starts from. All events up to that time that were stored before the row have had their verdicts published.
CREATE TABLE IF NOT EXISTS heads
(
    territory String,
    through Int64,
    checkpoint String CODEC(ZSTD),
    maintenance Int64,
    version String,
    build String,
    stored_at DateTime64(6, 'UTC') DEFAULT now64(6),
    state String CODEC(NONE),
    revision Int64
)
ENGINE = ReplacingMergeTree(revision)
ORDER BY territory
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1, index_granularity = 8;

-- How far an earlier retention had deleted events when it was changed, in Unix ms.
CREATE TABLE IF NOT EXISTS retention_log
(
    deleted_through Int64
)
ENGINE = ReplacingMergeTree
ORDER BY deleted_through
SETTINGS fsync_after_insert = 1;

-- From here on, a change of territory file no longer moves settled_through: territory_uses says which file judges which time.
ALTER TABLE claims
    ADD COLUMN IF NOT EXISTS in_force_from Int64 DEFAULT -7258118400000 COMMENT 'Up to this event time, its units were judged under other names',
    ADD COLUMN IF NOT EXISTS claimant String COMMENT 'Tells apart services that share a store but not their territories';

ALTER TABLE territory_uses ADD COLUMN IF NOT EXISTS by_analysis Bool COMMENT 'It judged a log, and may never have been in force';

ALTER TABLE finding_log
    ADD COLUMN IF NOT EXISTS holder LowCardinality(String) COMMENT 'The territory that follows it, if that is not its own';

-- A view keeps the columns that it was made with.
CREATE OR REPLACE VIEW finding_states AS
SELECT * REPLACE (
    JSONExtract(stored.evidence, 'Array(Tuple(time String, unit String, point String, value String, seq Nullable(Int64)))') AS evidence)
FROM finding_log AS stored FINAL;
