"""The helper for a course on how extremes persist in time."""
