import type { Clock } from '../../model/clock.js';
import { dateParts, parseIsoDate, printIsoDate } from '../../language/values/dates.js';
import type { ColumnProfile } from './column-profile.js';
import { hintsAt } from './name-hints.js';
import type { Proposal } from './outliers.js';
import { bestFitting } from './type-candidates.js';

export function dateRules({ dates, filled, tag }: ColumnProfile, clock: Clock): Proposal[] {
  const [best, ...others] = bestFitting(dates, filled);
  if (best === undefined) return [];
  const { name: mask, outliers } = best;
  const [first, last] = [best.lowest[0].size, best.highest[0].size];
  // The century of a year of two digits is only a guess.
  const hasCentury = mask.includes('yyyy');
  const year = hasCentury ? earliestYear(dateParts(first).year, hintsAt(tag, 'birth')) : undefined;
  // Only the heading can tell that dates will never lie ahead, as a due date may.
  const isPast = hasCentury && hintsAt(tag, 'past') && last <= (parseIsoDate(clock.today) ?? 0);
  const limits = `${year === undefined ? '' : ` from ${year}`}${isPast ? ' until today' : ''}`;
  const rival = others.find((other) => other.outliers.count === outliers.count && other.name[0] !== mask[0]);
  const isAmbiguous = rival !== undefined && !mask.startsWith('y');
  return [
    {
      what: `a date${limits}, written as ${mask}`,
      brief: `a date${limits}`,
      check: [
        `Date as ${mask}${limits}`,
        'Date Check',
        mask,
        year === undefined ? '' : `${year}-01-01`,
        isPast ? 'today' : '',
      ],
      outliers,
      observed: `dates, from ${printIsoDate(first)} to ${printIsoDate(last)}`,
      remark: isAmbiguous
        ? `They also fit ${rival.name}: check which comes first, the day or the month.`
        : undefined,
    },
  ];
}

function earliestYear(seen: number, isBirth: boolean): number | undefined {
  if (seen < 1900) return undefined;
  return isBirth ? 1900 : Math.max(1900, Math.min(2000, Math.floor(seen / 10) * 10 - 10));
}
