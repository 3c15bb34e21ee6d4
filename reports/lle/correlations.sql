SELECT no, solvent, round(T_min_K, 2) AS T_K,
       map(flatten(list([correlation || ' a', correlation || ' b', correlation || ' r'])),
           flatten(list([intercept, slope, r_squared]))) AS line
FROM tie_line_correlations JOIN selection USING (dataset)
GROUP BY no, solvent, T_min_K ORDER BY no
