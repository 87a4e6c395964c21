"""Statistics of failures by age: trend tests, life distributions, comparisons and forecasts."""
