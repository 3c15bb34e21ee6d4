SELECT *, numbered_system AS heading, nullif(data_origin, 'measured') AS origin
FROM selection ORDER BY no
