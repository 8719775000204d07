// The names that may be read from an object with no code of the program spelling them.
import { WEB_NAMES } from "./web.js";

const LANGUAGE = {
  conversions: "constructor prototype toString toLocaleString valueOf toJSON toISOString name message cause stack",
  iterators: "next return throw done value",
  promises: "then catch finally resolve reject",
  collections: "length size add set has keys join callee",
  descriptors: "get set value writable enumerable configurable",
  proxyTraps: `apply construct defineProperty deleteProperty get getOwnPropertyDescriptor getPrototypeOf has isExtensible
    ownKeys preventExtensions set setPrototypeOf`,
  patterns: `exec flags source lastIndex index groups raw global ignoreCase multiline dotAll sticky unicode unicodeSets
    hasIndices`,
  options: "with type maxByteLength alphabet lastChunkHandling omitPadding mode padding",
  intl: `localeMatcher formatMatcher usage collation numeric caseFirst sensitivity ignorePunctuation calendar
    numberingSystem hour12 hourCycle timeZone timeZoneName weekday era dayPeriod fractionalSecondDigits dateStyle timeStyle
    style currency currencyDisplay currencySign unit unitDisplay notation compactDisplay signDisplay useGrouping
    minimumIntegerDigits minimumFractionDigits maximumFractionDigits minimumSignificantDigits maximumSignificantDigits
    roundingIncrement roundingMode roundingPriority trailingZeroDisplay granularity fallback languageDisplay language script
    region variants firstDayOfWeek fractionalDigits yearsDisplay monthsDisplay weeksDisplay daysDisplay hoursDisplay
    minutesDisplay secondsDisplay millisecondsDisplay microsecondsDisplay nanosecondsDisplay`,
  temporal: `year month monthCode day hour minute second millisecond microsecond nanosecond eraYear years months weeks days
    hours minutes seconds milliseconds microseconds nanoseconds offset overflow disambiguation largestUnit smallestUnit
    relativeTo calendarName plainTime direction`,
  // The language gives these as strings, which can serve as keys: `visitor[typeof value]()`.
  kinds: `undefined null true false NaN Infinity boolean number bigint string symbol object function Undefined Null Boolean
    Number BigInt String Symbol Object Function Array Date RegExp Error Map Set WeakMap WeakSet Promise Arguments`,
};

/** What the web's standards look up in prose, where their IDL does not show it. */
const WEB_CALLBACKS = `connectedCallback disconnectedCallback connectedMoveCallback adoptedCallback attributeChangedCallback
  formAssociatedCallback formDisabledCallback formResetCallback formStateRestoreCallback observedAttributes formAssociated
  disabledFeatures process parameterDescriptors paint inputProperties inputArguments contextOptions layout intrinsicSizes
  childInputProperties layoutOptions animate state run`;

/** What Node calls on objects that pass for streams, emitters, agents, hooks and domains. */
const NODE_PROTOCOLS = `on once off emit addListener prependListener removeListener listenerCount listeners addEventListener
  removeEventListener write end read pipe unpipe pause resume destroy close cork uncork writev final flush transform
  addRequest createConnection lookup init before after promiseResolve ref unref inspect getColorDepth code`;

const wordsOf = (text: string) => text.trim().split(/\s+/);

let languageNames: ReadonlySet<string> | undefined;
let hostNames: ReadonlySet<string> | undefined;

export function isReadByLanguage(name: string): boolean {
  languageNames ??= new Set(Object.values(LANGUAGE).flatMap(wordsOf));
  return languageNames.has(name);
}

export function isReadByPlatform(name: string): boolean {
  hostNames ??= new Set([WEB_NAMES, WEB_CALLBACKS, NODE_PROTOCOLS].flatMap(wordsOf));
  return hostNames.has(name) || isReadByLanguage(name);
}
