-- Each finding with the axes of its plot. The findings that share a plot share `plot`.
CREATE TEMP TABLE shown AS
WITH axes AS (
    SELECT no, f.*,
           CASE WHEN f.quantity IS NOT NULL THEN regexp_replace(f.quantity, '_again$', '')
                WHEN s.kind = 'lle' THEN 'x2_II'
                WHEN s.kind = 'vle' AND NOT isobaric THEN 'p'
                WHEN s.kind IN ('vle', 'sle', 'cloud') THEN 'T'
                ELSE measured END AS named,
           -- A composition is shown against what was measured at it.
           CASE WHEN s.kind = 'lle' AND n_components = 2 OR s.kind = 'pure' THEN 'T'
                WHEN s.kind = 'lle' THEN CASE WHEN named = 'x2_I' THEN 'x2_II' ELSE 'x2_I' END
                WHEN named NOT LIKE 'x%' THEN 'x1'
                WHEN s.kind = 'vle' AND NOT isobaric THEN 'p'
                WHEN s.kind = 'mixture' THEN 'point' ELSE 'T' END AS usual,
           coalesce(nullif(abscissa, named), usual) AS against
    FROM findings f JOIN selection s USING (dataset)
    LEFT JOIN (
        SELECT dataset, min(quantity) AS measured FROM measurements
        WHERE quantity IN ('density', 'viscosity', 'refractive_index', 'p') GROUP BY dataset
    ) USING (dataset)
)
SELECT * EXCLUDE usual, dense_rank() OVER (ORDER BY no, named) AS plot
FROM axes
