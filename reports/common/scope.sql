SELECT count(*) AS datasets, sum(n_points)::INTEGER AS points,
       count(DISTINCT list_sort(components)) AS systems,
       (-- Stale fits that no newer fit has taken the place of.
        SELECT count(DISTINCT fit_id) FROM (
            SELECT fit_id FROM fits JOIN fit_datasets u USING (fit_id)
            WHERE origin = 'fitted' AND u.dataset IN (SELECT dataset FROM selection)
            QUALIFY bool_and(stale) OVER (PARTITION BY u.dataset, model)
        )) AS stale
FROM selection
