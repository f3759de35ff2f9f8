-- Territory files, byte for byte, so that a report can name the version that its findings were judged under.
CREATE TABLE IF NOT EXISTS territory_files
(
    territory String,
    sha256 String,
    has_fleet Bool,
    bytes String CODEC(ZSTD)
)
ENGINE = ReplacingMergeTree
ORDER BY (territory, sha256)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1, index_granularity = 32;

-- The event times, in Unix ms, that each version has judged. Where spans overlap, the latest use stands.
CREATE TABLE IF NOT EXISTS territory_uses
(
    territory String,
    sha256 String,
    judged_from Int64,
    judged_to Int64,
    time DateTime64(3, 'UTC')
)
ENGINE = ReplacingMergeTree
ORDER BY (territory, time, sha256)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

-- Which report each reportable finding is in. The first assignment stands, which keeps a report's id the same for good.
CREATE TABLE IF NOT EXISTS report_findings
(
    finding String,
    report String,
    local_date String,
    time DateTime64(3, 'UTC'),
    precedence Int64 MATERIALIZED -toUnixTimestamp64Milli(time)
)
ENGINE = ReplacingMergeTree(precedence)
ORDER BY finding
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1;

-- What people did to reports. Each row holds all that they had entered by then. A filing holds the documents too, so it is one insert.
CREATE TABLE IF NOT EXISTS report_log
(
    report String,
    time DateTime64(3, 'UTC'),
    who String,
    action LowCardinality(String),
    note String,
    status LowCardinality(String),
    state String COMMENT 'JSON',
    territory String,
    site String,
    start DateTime64(3, 'UTC'),
    local_date String,
    summary String,
    json String CODEC(ZSTD),
    html String CODEC(ZSTD),
    pdf String CODEC(ZSTD)
)
ENGINE = ReplacingMergeTree
ORDER BY (report, time, who, action)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1, index_granularity = 64;

-- The first filing outranks anything else. A dismissal lapses when another finding joins the report.
CREATE OR REPLACE VIEW reports AS
WITH
    found AS (
        SELECT
            report, argMin((territory, site, start, local_date, summary), (withdrawn, start, finding)) AS lead,
            countIf(NOT withdrawn) AS standing, max(time) AS grown
        FROM report_findings AS member FINAL
        INNER JOIN (SELECT id, territory, site, start, summary, withdrawn FROM finding_log FINAL WHERE reportable) AS judged
        ON judged.id = member.finding
        GROUP BY report),
    noted AS (
        SELECT report, time, status AS decision, state, (territory, site, start, local_date, summary) AS head FROM report_log
        ORDER BY status = 'filed' DESC, toUnixTimestamp64Milli(time) * if(status = 'filed', 1, -1) LIMIT 1 BY report)
SELECT
    id, place.1 AS territory, place.2 AS site, place.3 AS start, toDate32(place.4) AS date, date + 15 AS due, place.5 AS summary,
    status, manual, withdrawn,
    JSONExtract(state, 'details', 'cause_kind', 'Nullable(String)') AS cause_kind,
    toDate32OrNull(JSONExtractString(state, 'filed_on')) AS filed_on,
    parseDateTime64BestEffortOrNull(JSONExtractString(state, 'accident', 'learned_at'), 3, 'UTC') AS accident_learned_at,
    parseDateTime64BestEffortOrNull(JSONExtractString(state, 'accident', 'telephoned_at'), 3, 'UTC') AS accident_telephoned_at
FROM (
    SELECT
        if(found.report = '', noted.report, found.report) AS id, toBool(found.report = '') AS manual,
        if(manual OR decision = 'filed', head, lead) AS place, toBool(NOT manual AND standing = 0) AS withdrawn, state,
        if(decision = '' OR (decision = 'dismissed' AND grown > noted.time), 'draft', toString(decision)) AS status
    FROM found FULL JOIN noted ON found.report = noted.report);
