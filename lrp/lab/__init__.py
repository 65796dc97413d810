"""The laboratory: benchmark data, planning, running, tracking, tables and reports."""
