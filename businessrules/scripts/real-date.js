// Passes a date that exists and is written as YYYY-MM-DD.
// A blank passes too: add a Population Check to the rule to require the date.
if (value.trim() === '') return true;
if (!/^\d{4}-\d{2}-\d{2}$/.test(value)) return false;

// JavaScript reads 30 February as a day in March, so see that the date comes back unchanged.
const date = new Date(value);
return !Number.isNaN(date.getTime()) && date.toISOString().startsWith(value);
