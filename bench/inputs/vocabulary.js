const words = (text) => text.trim().split(/\s+/);

export const FIRST_NAMES = words(`
  Oliver Amelia George Isla Harry Ava Noah Mia Jack Emily Leo Sophia Arthur Grace Oscar Lily Priya Mohammed
  Wei Fatima Lukas Hannah Pierre Camille Javier Carmen Daan Sanne Liam Aoife Mary-Jane Tom Zoë José Søren Chloé`);

export const LAST_NAMES = words(`
  Smith Jones Taylor Brown Williams Wilson Johnson Davies Patel Wright Walker Evans Green Hall Khan Chen Okafor
  Schmidt Fischer Weber Martin Bernard Dubois Romero Torres Jansen Visser Murphy Kelly Miller Davis Clark Lewis
  O'Neill Smith-Jones Young Müller García O’Brien Šimek`);

export const MAIL_DOMAINS = words('example.com example.org example.net mail.example post.example uk.example');

const letter = (random) => random.pick('ABDEFGHJLNPRSTUWXYZ');
const fiveDigits = (random) => random.digits(5);
const britishPostcode = (random) =>
  `${random.pick(['B', 'M', 'LS', 'SW', 'EH', 'CF'])}${1 + random.below(20)} ${random.below(10)}${letter(random)}${letter(random)}`;
const dutchPostcode = (random) => `${random.digits(4)} ${letter(random)}${letter(random)}`;

const country = (code, currency, dialling, postcode, cities) => ({
  code,
  currency,
  dialling,
  postcode,
  cities,
});

export const COUNTRIES = [
  country('GB', 'GBP', '+44', britishPostcode, ['London', 'Leeds', 'Bath', 'Cardiff', 'Newport, Gwent']),
  country('US', 'USD', '+1', fiveDigits, ['Boston', 'Austin', 'Denver', 'New York', 'Portland, OR']),
  country('DE', 'EUR', '+49', fiveDigits, ['Berlin', 'Hamburg', 'Bonn', 'Bremen', 'Köln']),
  country('FR', 'EUR', '+33', fiveDigits, ['Paris', 'Lyon', 'Lille', 'Nantes', 'Orléans']),
  country('ES', 'EUR', '+34', fiveDigits, ['Madrid', 'Sevilla', 'Bilbao', 'Valencia', 'Málaga']),
  country('NL', 'EUR', '+31', dutchPostcode, ['Utrecht', 'Delft', 'Leiden', 'Den Haag']),
  country('IE', 'EUR', '+353', () => '', ['Dublin', 'Cork', 'Galway']),
];

export const STATUSES = ['new', 'paid', 'shipped', 'returned', 'cancelled'];

export const CURRENCIES = ['GBP', 'EUR', 'USD'];
