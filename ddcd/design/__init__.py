"""Assessment against targets and limits, sizing, and the largest load."""
