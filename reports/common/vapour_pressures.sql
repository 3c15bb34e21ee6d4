SELECT *, array_to_string([format('{:g}', k) FOR k IN coefficients], ', ') AS listed
FROM constants
WHERE compound IN (SELECT unnest(components) FROM selection)
  AND (name = 'antoine' OR name = 'wagner' AND (
       'virial' IN (SELECT vapour FROM best_checks UNION SELECT vapour FROM vle_fits)
       OR compound NOT IN (SELECT compound FROM constants WHERE name = 'antoine')))
