"""The tables and judgements that all fitted models share."""
