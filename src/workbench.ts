/** What the lab needs beyond the public interface. The package does not export it, so it may change. */
export { pagePlatform } from './host/page';
export { Recording } from './host/recording';
export { basisBetween, loadSpectrum, type Spectrum } from './host/spectrum';
export { inflate, isZip, unzip } from './io/archive';
export { loadData, readerOf } from './io/data';
export { frameCsv, frameNpy } from './io/export';
export { checksum, pack, unpack } from './io/pack';
export { StoredRun } from './io/stored';
export { decodeText } from './io/text';
export { tickLabel } from './io/charts';
export { outline, type Outline } from './run/outline';
export { brief, LIMITS } from './run/verdict';
export type { Gpu } from './backend/gpu/device';
export type { FieldView } from './run/solver';
export { evenly, gridOf } from './run/frame';
