SELECT model, origin, count(*) AS sets, count(*) FILTER (valid) AS valid,
       avg(deviation) AS mean, max(deviation) AS worst, avg(published_deviation) AS printed,
       avg(loo_deviation) AS unseen,
       any_value(source) AS source
FROM lle_fits WHERE shown OR origin = 'published'
GROUP BY model, origin ORDER BY model, origin
