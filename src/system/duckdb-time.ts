/** DuckDB takes both from the machine, so that under a Persian locale 2026 would be the year 1404. */
export const FIXED_TIME = ["SET TimeZone = 'UTC'", "SET Calendar = 'gregorian'"];
