// The names that may be read from an object although no code of the program has them.
import { LANGUAGE_MEMBERS, LANGUAGE_STRINGS, NODE_MEMBERS, WEB_MEMBERS } from "./generated.js";
import { fold } from "./words.js";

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
};

/**
 * What the language gives as strings, and its declarations do not show. They can serve as keys:
 * `visitor[typeof value]()`.
 */
const GIVEN_STRINGS = `undefined null boolean bigint symbol function Arguments Generator GeneratorFunction AsyncFunction
  AsyncGenerator AsyncGeneratorFunction Module status reason integer group decimal fraction minusSign plusSign percentSign
  exponentInteger exponentSeparator exponentMinusSign relatedYear yearName Mon Tue Wed Thu Fri Sat Sun Jan Feb Mar Apr May
  Jun Jul Aug Sep Oct Nov Dec`;

/** What the web's standards look up in prose, where their IDL does not show it. */
const WEB_CALLBACKS = `connectedCallback disconnectedCallback connectedMoveCallback adoptedCallback attributeChangedCallback
  formAssociatedCallback formDisabledCallback formResetCallback formStateRestoreCallback observedAttributes formAssociated
  disabledFeatures process parameterDescriptors paint inputProperties inputArguments contextOptions layout intrinsicSizes
  childInputProperties layoutOptions animate state run`;

/** What Node calls on objects that pass for streams, emitters, agents, hooks and domains. */
const NODE_PROTOCOLS = `on once off emit addListener prependListener removeListener listenerCount listeners addEventListener
  removeEventListener write end read pipe unpipe pause resume destroy close cork uncork writev final flush transform
  addRequest createConnection lookup init before after promiseResolve ref unref inspect getColorDepth code`;

/** What Node calls on the subclasses of its streams and messages, and does not declare. */
const NODE_HOOKS = `_read _write _writev _final _flush _transform _destroy _construct _implicitHeader _send _writeRaw _dump
  _unrefTimer _onTimeout _getSession _evictSession _insertString _refreshLine _ttyWrite _writeToOutput`;

/** The form of the codes and names of errors and signals, of which no list is complete: `handlers[error.code]()`. */
const ERROR_CODE = /^[A-Z][A-Z\d_]{2,}$|^[A-Z]\w*Error$/;

function lazySet(lists: string[], normalise = (name: string) => name): () => ReadonlySet<string> {
  let names: Set<string> | undefined;
  return () => (names ??= new Set(lists.flatMap((list) => list.trim().split(/\s+/)).map(normalise)));
}

const platformNames = lazySet([...Object.values(LANGUAGE), WEB_MEMBERS, WEB_CALLBACKS, NODE_PROTOCOLS]);
const givenStrings = lazySet([LANGUAGE_STRINGS, GIVEN_STRINGS], fold);
const nodeNames = lazySet([NODE_MEMBERS, NODE_HOOKS]);
const languageNames = lazySet(Object.values(LANGUAGE));

/** What a listing of a built-in, such as `Math` or `console`, may give. */
export const BUILT_IN_MEMBERS = `${LANGUAGE_MEMBERS} log info warn error debug trace table group assert`;

export function isReadByLanguage(name: string): boolean {
  return languageNames().has(name);
}

export function isReadByPlatform(name: string): boolean {
  return platformNames().has(name) || givenStrings().has(fold(name)) || ERROR_CODE.test(name);
}

// Node finds objects wherever options or subclasses bring them:
//   createReadStream("in-memory", { ...defaults, fs: new Disk() });
export function isReadByNode(name: string): boolean {
  return nodeNames().has(name);
}
