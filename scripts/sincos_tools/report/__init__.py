"""The page that `sincos replay --report` writes."""
