SELECT count(*) FILTER (a.content_hash IS DISTINCT FROM d.content_hash) AS waiting
FROM selection JOIN stored.current_datasets d USING (dataset)
LEFT JOIN (
    SELECT dataset, arg_max(content_hash, audit_id) AS content_hash
    FROM stored.audits WHERE origin = 'detected' GROUP BY dataset
) a USING (dataset)
