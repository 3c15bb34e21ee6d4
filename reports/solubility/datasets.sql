SELECT *, numbered_system AS heading, replace(temperatures, ' K', '') AS T_range,
       CASE kind WHEN 'sle' THEN 'solid ' || coalesce(solid, component1) WHEN 'cloud' THEN 'cloud points' ELSE 'two liquids' END AS what
FROM selection ORDER BY no
