SELECT no, test[10:] AS recipe, vapour, c.value, p.value AS published
FROM checks c JOIN selection USING (dataset)
LEFT JOIN (SELECT * FROM published_values WHERE name = 'van_ness_rms') p USING (dataset)
WHERE test LIKE 'van-ness-%' AND NOT stale AND c.value IS NOT NULL ORDER BY no, recipe, vapour
