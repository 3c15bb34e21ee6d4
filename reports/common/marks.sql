-- For each corrected point, a map from 'x1 mark', 'T mark', ... to the footnote's letter.
CREATE TEMP TABLE marks AS
SELECT dataset, point, map(list(quantity || ' mark'), list('c')) AS marks
FROM measurements JOIN selection USING (dataset) WHERE corrected GROUP BY ALL
