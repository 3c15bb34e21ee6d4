-- The works from which the selected datasets were taken.
SELECT * FROM sources WHERE collection IN (SELECT collection FROM selection)
