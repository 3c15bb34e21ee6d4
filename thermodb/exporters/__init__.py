"""Parameters and datasets in the formats of other programs: records in, text or bytes out."""
