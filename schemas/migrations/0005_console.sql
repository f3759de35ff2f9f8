-- What operators did. One action is a row for each finding or element that it applies to, all with its id.
CREATE TABLE IF NOT EXISTS action_log
(
    time DateTime64(3, 'UTC'),
    id String,
    action LowCardinality(String),
    who String,
    territory String,
    site String,
    subject String,
    rule String,
    finding String,
    starts Nullable(DateTime64(3, 'UTC')),
    ends Nullable(DateTime64(3, 'UTC')),
    note String
)
ENGINE = ReplacingMergeTree
ORDER BY (action, time, id, finding, site, subject, rule)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

CREATE OR REPLACE VIEW actions AS
SELECT time, id, action, who, territory, site, subject, rule, finding, starts, ends, note FROM action_log FINAL;

-- Shelvings and maintenance windows. One that is ended early has a later row under the same id.
CREATE OR REPLACE VIEW suppressions AS
SELECT
    id, if(done.rule = '', 'maintenance', 'shelved') AS kind, territory, site, subject, rule,
    assumeNotNull(min(done.starts)) AS starts, assumeNotNull(min(done.ends)) AS ends,
    argMin(done.who, done.time) AS who, argMin(done.note, done.time) AS reason
FROM action_log AS done
WHERE action IN ('shelve', 'unshelve', 'plan-maintenance', 'end-maintenance')
GROUP BY id, territory, site, subject, rule;

-- When each unit was heard. Only extremes are kept, so events that are stored twice change nothing.
CREATE TABLE IF NOT EXISTS unit_log
(
    territory LowCardinality(String),
    unit String,
    first_event SimpleAggregateFunction(min, DateTime64(3, 'UTC')),
    last_event SimpleAggregateFunction(max, DateTime64(3, 'UTC')) COMMENT 'No later than it was stored, whatever the unit believes',
    last_stored SimpleAggregateFunction(max, DateTime64(3, 'UTC'))
)
ENGINE = AggregatingMergeTree
ORDER BY (territory, unit)
SETTINGS fsync_after_insert = 1;

CREATE MATERIALIZED VIEW IF NOT EXISTS unit_log_feed TO unit_log AS
SELECT territory, unit, min(time) AS first_event, least(max(time), last_stored) AS last_event, toDateTime64(max(stored_at), 3) AS last_stored
FROM event_log GROUP BY territory, unit;

INSERT INTO unit_log
SELECT territory, unit, min(time) AS first_event, least(max(time), last_stored) AS last_event, toDateTime64(max(stored_at), 3) AS last_stored
FROM event_log GROUP BY territory, unit;

CREATE OR REPLACE VIEW units AS
SELECT
    unit, argMax(heard.territory, (heard.last_event, heard.last_stored)) AS territory,
    min(heard.first_event) AS first_event, max(heard.last_event) AS last_event, max(heard.last_stored) AS last_stored
FROM unit_log AS heard GROUP BY unit;
