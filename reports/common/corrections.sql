SELECT dataset, point, CASE action WHEN 'set' THEN quantity ELSE 'excluded' END AS what,
       printed || CASE WHEN printed_unit LIKE 'mole%' THEN '' ELSE ' ' || printed_unit END AS printed,
       c.value, reason
FROM corrections c JOIN selection USING (dataset) LEFT JOIN measurements USING (dataset, point, quantity)
WHERE active ORDER BY no, point, correction_id, quantity
