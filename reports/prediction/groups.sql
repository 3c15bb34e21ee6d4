SELECT DISTINCT unnest(components) AS compound, model, unnest(options ->> '$.groups[*]') AS groups
FROM compared WHERE by_groups ORDER BY compound, model
