// Passes a number whose last digit is its Luhn check digit, as on payment and loyalty cards.
// A blank passes too: add a Population Check to the rule to require the number.
if (value.trim() === '') return true;
if (!/^\d+$/.test(value)) return false;

let sum = 0;
for (const [position, digit] of [...value].reverse().entries()) {
  const weighted = Number(digit) * (position % 2 === 0 ? 1 : 2);
  sum += weighted > 9 ? weighted - 9 : weighted;
}
return sum % 10 === 0;
