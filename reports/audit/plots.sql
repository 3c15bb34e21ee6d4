-- The points of each plot: the set's own as imported, and those of a set that it is compared with.
WITH plots AS (
    SELECT plot, any_value(dataset) AS dataset, any_value(named) AS named, mode(against ORDER BY against) AS against,
           min(other_dataset) AS other
    FROM shown GROUP BY plot
), cells AS (
    SELECT dataset, point, quantity, imported AS value FROM measurements
    UNION ALL SELECT DISTINCT dataset, point, 'point', point FROM measurements
), drawn AS (
    SELECT plot, named, against, dataset AS own, dataset FROM plots
    UNION ALL
    SELECT plot, named, against, p.dataset, other FROM plots p
    JOIN datasets a USING (dataset) JOIN datasets b ON b.dataset = other AND a.components = b.components
)
SELECT plot, own, d.dataset = own AS is_own, named, against, y.point, x.value AS x, y.value AS y,
       CASE WHEN is_own AND f.point IS NOT NULL THEN y.value END AS ringed,
       CASE WHEN is_own THEN f.suggested END AS suggested
FROM drawn d
JOIN cells y ON (y.dataset, y.quantity) = (d.dataset, named)
JOIN cells x ON (x.dataset, x.point, x.quantity) = (d.dataset, y.point, against)
LEFT JOIN (
    SELECT plot AS of_plot, point, arg_min(suggested, certainty) AS suggested FROM shown GROUP BY ALL
) f ON (of_plot, f.point) = (plot, y.point)
ORDER BY plot, is_own, y.point
