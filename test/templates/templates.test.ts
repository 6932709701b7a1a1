import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compileTemplate,
  DecimalValue,
  Moment,
  printValue,
  TemplateError,
  valueFromJson,
  valueFromJsonText,
} from '../../dist/formats/dve/templates/template.js';

const VARIABLES = new Map([
  ...valueFromJsonText(`{"field": "age", "n": 5, "f": 5.0, "nothing": null, "list": ["a", 6.5, null, true],
    "dict": {"b": 1, "a": "it's"}, "rows": [{"k": "B", "v": 2}, {"k": "a", "v": 1}]}`),
  ['day', new Moment('date', '2024-01-31')],
  ['at', new Moment('datetime', '2024-01-31T09:30:00.000')],
  ['price', new DecimalValue('1.50')],
]);

function render(text) {
  const template = compileTemplate(text);
  if (typeof template === 'string') throw new TemplateError(template);
  return template.render(VARIABLES);
}

const cases = (strings) =>
  strings.raw[0]
    .trim()
    .split(/\n\s*/)
    .map((line) => line.split(' → '));

// The values are those of Jinja2 in the environment of DVE 0.9.0.
test.each(cases`
  Bad {{field}} {{ missing }} {{ dict.zz }} {{n}} {{f}} {{nothing}} {{list}} {{dict}} → Bad age {{missing}} {{zz}} 5 5.0 None ['a', 6.5, None, True] {'b': 1, 'a': "it's"}
  {{day}} {{at}} {{price}} {{[day, at, price]}} {{price * 2}} {{-price}} {{price > 1}} → 2024-01-31 2024-01-31 09:30:00 1.50 [datetime.date(2024, 1, 31), datetime.datetime(2024, 1, 31, 9, 30), Decimal('1.50')] 3.001.50 True
  {{code|default(('high_' + field).upper())}} {{missing or repr(field)}} {{''|d('x', true)}} {{nothing|default(1)}} {{str(n) + 'x'}} → HIGH_AGE 'age' x None 5x
  {{1e16}} {{1e-5}} {{0.1 + 0.2}} {{7 / 2}} {{-7 // 2}} {{-7 % 3}} {{2 ** 70}} {{2 ** -1}} {{7.5 // 2}} {{true + 1}} {{-2 ** 2}} → 1e+16 1e-05 0.30000000000000004 3.531 1180591620717411303424 0.5 3.0 24
  {{1 < n <= 5}} {{n == f}} {{'a' in list}} {{'z' not in field}} {{not missing}} {{0 or ''}} {{1 and 2}} {{[1, 2] < [1, 3]}} → True True True True True  2 True
  {{field ~ n ~ missing}} {{'ab' * 2}} {{[1] + [2] * 2}} {{(1,)}} {{1, 2}} {{ {'a': {'b': 1}} }} {{'a' "b"}} {{'y' if n > 9 else 'n'}} → age5{{missing}} abab [1, 2, 2] (1,) (1, 2) {'a': {'b': 1}} ab n
  {{field[0]}} {{field[-2:]}} {{field[::-1]}} {{list[1:3]}} {{list[3:0:-2]}} {{list.0}} {{dict['a']}} {{rows[0].k}} → a ge ega [6.5, None] [True, 6.5] a it's B
  {{'%s is %05.1f%%' % (field, n)}} {{'%d|%-4s|%r'|format(f, 'a', 'b')}} {{'%(b)s' % dict}} {{'%.0f %.2e' % (2.5, 1234.5)}} → age is 005.0% 5|a   |'b' 1 2 1.23e+03
  {{'{} {x:>5} {:,.2f} {!r}'.format(1, 1234.5, 'q', x='r')}} {{'{:%d/%m/%Y}'.format(day)}} {{'{:03d} {:.1%}'.format(n, 0.25)}} → 1     r 1,234.50 'q' 31/01/2024 005 25.0%
  {{' a b '.split()}} {{'a,b,c'.split(',', 1)}} {{'a,b,c'.rsplit(',', 1)}} {{'xax'.strip('x')}} {{'-'.join(['a', 'b'])}} {{'-5'.zfill(4)}} {{"it's".title()}} → ['a', 'b'] ['a', 'b,c'] ['a,b', 'c'] a a-b -005 It'S
  {{field.startswith(('x', 'a'))}} {{field.find('e')}} {{'aaa'.replace('a', 'b', 2)}} {{field.isalpha()}} {{field.ljust(5, '.')}} {{'aba'.count('a')}} → True 2 bba True age.. 2
  {{dict.get('z', 3)}} {{dict.items()|list}} {{dict|dictsort}} {{dict|tojson}} {{dict|length}} {{list|join(', ')}} {{list|first}} {{list|last}} → 3 [('b', 1), ('a', "it's")] [('a', "it's"), ('b', 1)] {"a": "it\u0027s", "b": 1} 2 a, 6.5, None, True a True
  {{rows|map(attribute='k')|sort|list}} {{rows|selectattr('v', 'gt', 1)|list}} {{rows|sum(attribute='v')}} {{list|select|map('string')|list}} {{[1, 2, 1]|unique|list}} {{[1, 3]|max}} → ['a', 'B'] [{'k': 'B', 'v': 2}] 3 ['a', '6.5', 'True'] [1, 2] 3
  {{'3.7'|int}} {{'x'|int(9)}} {{n|float}} {{2.5|round}} {{2.675|round(2)}} {{2.1|round(0, 'ceil')}} {{-3|abs}} {{n|round}} {{range(5)|batch(2)|list}} → 3 9 5.0 2.0 2.67 3.03 5 [[0, 1], [2, 3], [4]]
  {{'hello big world'|title}} {{'hello big world'|truncate(9, leeway=0)}} {{' a '|trim}} {{'<a>'|e}} {{field|replace('a', 'o')|capitalize}} {{field|reverse}} {{missing|upper}} → Hello Big World hello... a &lt;a&gt; Oge ega {{MISSING}}
  {{missing is defined}} {{nothing is none}} {{n is divisibleby 5}} {{n is not even}} {{f is float}} {{n is in [5]}} {{field is string and 1}} → False True True True True True 1
  {{day|add_months(1)}} {{'2024-01-31'|add_months(-2)}} {{day|add_years(1)}} {{day|days_until('2024-02-02')}} {{day|days_until('2024-02-02', include_end=false)}} → 2024-02-29 2023-11-30 2025-01-31 3 2
  {{day.year}} {{at.isoformat()}} {{at.strftime('%a %-d %B %y %H:%M')}} {{at.date() == day}} → 2024 2024-01-31T09:30:00 Wed 31 January 24 09:30 True
  {% if n > 9 %}a{% elif n > 4 %}b{% else %}c{% endif %}{% if missing %}d{% endif %}{% if 0 %}{% else %}e{% endif %} → be
  {% for k, v in dict.items() if v %}{{loop.index}}{{k}}={{v}}{{', ' if not loop.last}}{% endfor %}{% for x in missing %}{% else %}!{% endfor %} → 1b=1, 2a=it's!
  {% set a, b = 1, 2 %}{% for x in [1] %}{% set a = 9 %}{% endfor %}{{a + b}}{% set t | upper %}x{{a}}{% endset %}{{t}} → 3X1
  {% set s = namespace(t=0) %}{% for x in range(1, 4) %}{% set s.t = s.t + x %}{% endfor %}{{s.t}}{% with q = 2 %}{{q}}{% endwith %}{{q}} → 62{{q}}
  {% macro m(a, b=2) %}<{{a}}{{b}}>{% endmacro %}{{m(1)}}{{m(b=3, a=4)}} → <12><43>
  a {#- note -#} b {{- n -}} c {%- if 1 -%} d {%- endif %} {% raw %}{{n}}{% endraw %} {{'}}'}} {{repr('a\n\x00')}} → ab5cd {{n}} }} 'a\n\x00'
`)('%s', (text, expected) => expect(render(text)).toBe(expected));

test.each(cases`
  {{ a → is never closed
  {% if a %} → Add {% endif %}
  {{ a b }} → it has b where }} belongs
  {{ a|nope }} → no filter named nope
  {% include 'x' %} → cannot be used here
  {{ raise('No ' ~ field) }} → No age
  {{ missing + 1 }} → missing (which has no value)
  {{ 1 / 0 }} → divides by zero
  {{ '2024-02-30'|add_months(1) }} → is not a date
  {{ field.constructor('return 1')() }} → it calls constructor
  {{ repr.constructor.constructor }} → it reads a part of constructor
  {% set dict.b = 2 %} → not a namespace
  {{ 'a' * 10 ** 9 }} → too much work
  {{ 9 ** (9 ** 9) }} → too much work
  {{ '%999999999d' % 1 }} → too much work
  {% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %} → too much work
  {% macro m() %}{{ m() }}{% endmacro %}{{ m() }} → nested too deeply
  {% set s = namespace(v=1) %}{% for a in range(99) %}{% set s.v = [s.v, s.v] %}{% endfor %}{{ s.v }} → too much work
`)('%s is a fault', (text, reason) => expect(() => render(text)).toThrow(reason));

test('deep brackets are a fault', () => {
  expect(compileTemplate(`{{${'('.repeat(500)}1${')'.repeat(500)}}}`)).toContain('nested more than');
});

test('no name reaches the host', () => {
  expect(render('{{process}} {{dict.__proto__}} {{list.length}} {{day.text}} {{repr.call}}')).toBe(
    '{{process}} {{__proto__}} {{length}} {{text}} {{call}}',
  );
});

test('a template names the variables that it reads', () => {
  expect(compileTemplate('{{a.b|default(c)}}{% if d %}{{true}}{% endif %}').names).toEqual(['a', 'c', 'd']);
});

test('parsed JSON prints as in Python', () => {
  expect(printValue(valueFromJson({ a: [1, 1.5, null] }))).toBe("{'a': [1, 1.5, None]}");
});

test('any template gives text or a fault', () => {
  const value = fc.constantFrom(
    ...VARIABLES.keys(),
    'missing',
    '0',
    '-1',
    '1e999',
    "''",
    "'%s{}'",
    'repr',
    '[]',
  );
  const words = (text) => fc.constantFrom(...text.split(' '));
  const call = words(
    `|int |round |sum |map |select |sort |tojson |truncate |format |batch |add_months |days_until |center
|dictsort |join |abs .split .format .strftime .zfill .get`.replace('\n', ' '),
  );
  const step = fc.oneof(
    fc
      .tuple(words('+ - * / // % ** ~ < == in and if , : ( ] }}'), value)
      .map((parts) => ` ${parts.join(' ')}`),
    fc.tuple(call, fc.array(value, { maxLength: 2 })).map(([name, values]) => `${name}(${values})`),
    value.chain((index) => fc.constantFrom(`[${index}]`, `[${index}:]`, `[::${index}]`)),
  );
  const gives = (first, steps) => {
    try {
      expect(render(`{{ ${first}${steps.join('')} }}`)).toBeTypeOf('string');
    } catch (error) {
      expect(error).toBeInstanceOf(TemplateError);
    }
  };
  fc.assert(fc.property(value, fc.array(step, { maxLength: 3 }), gives), { seed: 1, numRuns: 3000 });
});
