export const unconfirmed = (reviews: readonly { bookingWarnings: string[] }[], confirmed: readonly string[]): boolean =>
  reviews.some(({ bookingWarnings }) => bookingWarnings.some((warning) => !confirmed.includes(warning)));
