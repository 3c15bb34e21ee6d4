CREATE TEMP TABLE own_fits AS
SELECT s.no, u.dataset AS own_dataset, u.deviation AS own_deviation, f.*
FROM fits f JOIN fit_datasets u USING (fit_id) JOIN selection s ON s.dataset = u.dataset
WHERE NOT stale
