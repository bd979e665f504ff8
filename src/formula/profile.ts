/** Functions of position that are given as data. A formula holds only a profile's number. */

export interface Profile {
  readonly name: string;
  /** The real (0) or imaginary (1) part of a derivative of the given orders. */
  at(part: number, alongX: number, alongY: number, x: number, y: number): number;
}

/** Weak, so that data goes when the problem that holds it does. */
const profiles = new Map<number, WeakRef<Profile>>();
const forgotten = new FinalizationRegistry<number>((number) => profiles.delete(number));
let count = 0;

/** The caller must hold on to the profile for as long as it uses the number. */
export function enrol(profile: Profile): number {
  profiles.set(++count, new WeakRef(profile));
  forgotten.register(profile, count);
  return count;
}

export const profileNumbered = (number: number): Profile => profiles.get(number)!.deref()!;

export const profileAt = (number: number, ...rest: Parameters<Profile['at']>): number =>
  profileNumbered(number).at(...rest);
