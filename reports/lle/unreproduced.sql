-- Published sets whose printed tie lines are not what their printed parameters give.
SELECT no, model, max(abs(printed.value - ours.value)) AS difference,
       count(DISTINCT point) FILTER (abs(printed.value - ours.value) > $tolerance) AS tie_lines
FROM lle_fits
JOIN (SELECT * FROM fit_points WHERE published) printed USING (fit_id)
JOIN (SELECT * FROM fit_points WHERE NOT published) ours USING (fit_id, point, quantity)
GROUP BY no, model HAVING difference > $tolerance ORDER BY no, model
