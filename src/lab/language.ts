/**
 * Under the POSIX locale Chrome gives its language as "en-US@posix". That is no language tag, and uPlot throws on it
 * as it loads, so this must be imported first.
 */
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}
