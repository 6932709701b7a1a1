// Fails text such as "asdf" or "Qwerty": four or more neighbouring keys, typed to get past a form.
// A blank passes: add a Population Check to the rule to require a value.
const rows = ['qwertyuiop', 'asdfghjkl', 'zxcvbnm', '1234567890'];
const typed = value.trim().toLowerCase();
return typed.length < 4 || !rows.some((keys) => keys.includes(typed));
