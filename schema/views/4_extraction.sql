-- Ternary tie lines, measured (fit_id null) and along each fit's binodal, by role and phase.
-- The extract is whichever phase of a tie line holds more solvent relative to carrier.
CREATE VIEW stored.extraction_phases AS
WITH fractions AS (
    SELECT NULL::INTEGER AS fit_id, dataset_id, 1 AS branch, point, quantity, value
    FROM stored.current_values WHERE quantity LIKE 'x%I'
    UNION ALL
    SELECT fit_id, dataset_id, branch, step, quantity, value
    FROM main.fit_curves JOIN stored.current_datasets USING (dataset) WHERE curve = 'binodal'
), phases AS (
    SELECT fit_id, dataset_id, branch, point, quantity[4:] AS phase,
           max(f.value) FILTER (role = 'carrier') AS x_carrier,
           max(f.value) FILTER (role = 'solute') AS x_solute,
           max(f.value) FILTER (role = 'solvent') AS x_solvent,
           CASE WHEN count(m.value) = count(*) THEN sum(f.value * m.value) END AS mass,
           max(f.value * m.value) FILTER (role = 'carrier') / mass AS w_carrier,
           max(f.value * m.value) FILTER (role = 'solute') / mass AS w_solute,
           max(f.value * m.value) FILTER (role = 'solvent') / mass AS w_solvent
    FROM fractions f
    JOIN stored.components c USING (dataset_id)
    LEFT JOIN (SELECT * FROM stored.current_constants WHERE name = 'molar_mass') m USING (compound_id)
    WHERE quantity[2] = c.position::VARCHAR
    GROUP BY fit_id, dataset_id, branch, point, phase
    HAVING x_solute IS NOT NULL
)
SELECT *, row_number() OVER (
    PARTITION BY fit_id, dataset_id, branch, point ORDER BY x_solvent - x_carrier, phase
) = 2 AS is_extract
FROM phases;

CREATE VIEW distribution AS -- How the solute distributes, for each measured tie line and along each fit's binodal.
SELECT d.dataset, -- The dataset.
       r.fit_id, -- The fit whose binodal this is; null for a measured tie line.
       r.branch, -- The two-liquid region of the fit.
       r.point, -- The measured tie line, or the step along the binodal.
       r.x_solute AS x_solute_raffinate, -- Mole fraction of solute in the carrier-rich phase.
       e.x_solute AS x_solute_extract, -- And in the solvent-rich phase.
       r.w_solute AS w_solute_raffinate, -- Mass fraction of solute in the carrier-rich phase.
       e.w_solute AS w_solute_extract, -- And in the solvent-rich phase.
       r.w_carrier AS w_carrier_raffinate, -- Mass fraction of carrier in the carrier-rich phase.
       e.w_solvent AS w_solvent_extract, -- Mass fraction of solvent in the solvent-rich phase.
       r.w_solvent AS w_solvent_raffinate, -- Mass fraction of solvent lost to the carrier-rich phase.
       e.x_solute / nullif(r.x_solute, 0) AS D_mole, -- Distribution coefficient in mole fractions.
       e.w_solute / nullif(r.w_solute, 0) AS D_mass, -- Distribution coefficient in mass fractions.
       D_mole * r.x_carrier / nullif(e.x_carrier, 0) AS selectivity -- The same on either basis.
FROM stored.extraction_phases r
JOIN stored.extraction_phases e
  ON (e.dataset_id, e.branch, e.point) = (r.dataset_id, r.branch, r.point)
 AND e.fit_id IS NOT DISTINCT FROM r.fit_id AND e.is_extract AND NOT r.is_extract
JOIN stored.current_datasets d ON d.dataset_id = r.dataset_id
ORDER BY r.dataset_id, r.fit_id NULLS FIRST, r.branch, r.point;

CREATE VIEW tie_line_correlations AS -- Straight lines y = intercept + slope x through measured tie lines. They test nothing.
WITH w AS (
    SELECT dataset, w_carrier_raffinate AS carrier, w_solvent_extract AS solvent,
           w_solute_raffinate AS in_raffinate, w_solute_extract AS in_extract
    FROM distribution
    WHERE fit_id IS NULL AND least(in_raffinate, in_extract, carrier, solvent) > 0
      AND greatest(carrier, solvent) < 1
), coordinates AS (
    SELECT dataset, 'othmer-tobias' AS correlation,
           ln((1 - carrier) / carrier) AS x, ln((1 - solvent) / solvent) AS y FROM w
    UNION ALL
    SELECT dataset, 'hand', ln(in_raffinate / carrier), ln(in_extract / solvent) FROM w
    UNION ALL
    SELECT dataset, 'bachman', solvent / carrier, solvent FROM w
)
SELECT dataset, -- The dataset.
       correlation, -- othmer-tobias, hand or bachman, all in mass fractions.
       regr_intercept(y, x) AS intercept, -- Intercept.
       regr_slope(y, x) AS slope, -- Slope.
       regr_r2(y, x) AS r_squared, -- Coefficient of determination.
       count(*)::INTEGER AS n_points -- Tie lines that hold solute in both phases.
FROM coordinates
GROUP BY ALL
HAVING count(*) >= 3 AND var_pop(x) > 0
ORDER BY dataset, correlation DESC;
